// Sums of terms c x^u / prod (1 - x^b), packed into about one byte for each small entry.
#pragma once

#include <string>
#include <unordered_map>

#include "arithmetic/matrix.h"
#include "arithmetic/rational.h"

namespace toric {

struct Term {
  Rational coefficient;
  Vector exponent;
  std::vector<Vector> rays;

  // Rewrites 1 / (1 - x^b) as -x^-b / (1 - x^-b).
  void flip(size_t ray);
  // Flips the rays that are negative in a direction: its rows are compared first, then the coordinates.
  void orient(const Matrix& direction);
};

// Immutable. Its rays are lexicographically positive and sorted, so like terms have the same bytes.
class TermSum {
 public:
  explicit TermSum(int variables) : variables_(variables) {}

  int variables() const { return variables_; }
  size_t size() const { return terms_.size(); }
  Term operator[](size_t position) const;
  void unpack(size_t position, Term& term) const;
  // This sum plus a multiple of another, in one pass over both.
  TermSum plus(const TermSum& other, const Rational& factor) const;

  // Terms with the same denominator are neighbours. The visitor may change the term that it is lent.
  template <class Visit>
  void for_each(Visit visit) const {
    Term term;
    for (size_t position = 0; position < size(); ++position) {
      unpack(position, term);
      visit(term);
    }
  }

 private:
  friend class TermCollector;
  int variables_;
  std::vector<std::pair<std::string, Rational>> terms_;
};

// Merges like terms and drops zero terms as they arrive.
class TermCollector {
 public:
  explicit TermCollector(int variables) : variables_(variables) {}

  int variables() const { return variables_; }
  // The term is normalised in place. No ray may be zero.
  void add(Term& term);
  void add(Term&& term) { add(term); }
  void add(const TermSum& sum, const Rational& factor);
  void absorb(TermCollector& other);
  TermSum finish();

 private:
  void add_packed(const std::string& key, const Rational& coefficient);

  int variables_;
  std::unordered_map<std::string, Rational> terms_;
  std::string key_;
};

}  // namespace toric
