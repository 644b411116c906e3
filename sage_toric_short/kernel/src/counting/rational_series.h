// Power series in t whose poles are roots of unity, as a numerator over a product of powers of the 1 - t^k.
#pragma once

#include <map>

#include "planner/data.h"

namespace toric {

// For each order, how often the primitive roots of unity of that order may be poles.
class Poles {
 public:
  // Makes room for the poles of 1 / (1 - t^period)^times; or of 1 / prod (1 - t^degree).
  void allow(int64_t period, int64_t times);
  void allow(const std::vector<int64_t>& degrees);
  // No pole needs to be allowed more often than this.
  void limit(int64_t times);

  // The degree of the denominator; and that of its squarefree part.
  int64_t degree() const;
  int64_t distinct() const;
  // The denominator as the product of the (1 - t^k)^e, by k. An exponent may be negative.
  std::map<int64_t, int64_t> binomials() const;

 private:
  std::map<int64_t, int64_t> times_;
};

// Multiplies a truncated series by (1 - t^k)^e, in place.
void multiply_by_binomial(Vector& series, int64_t k, int64_t e);

// The answer to "series": (numerator, ((k, e), ...)), for the series with these poles that begins with these counts.
// It takes as many counts as the degree of the denominator, which must exceed that of the numerator. With strict rows
// the count at n = 0 is the value of the quasi-polynomial, not 0.
Data rational_series(Vector counts, const Poles& poles);

// The coefficient of t^n in numerator / prod (1 - t^degree), in about log n steps.
Integer coefficient_of(Vector numerator, std::vector<int64_t> degrees, Integer n);

}  // namespace toric
