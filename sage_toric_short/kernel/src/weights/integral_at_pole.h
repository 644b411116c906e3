// A cone's term anchor^n / prod factors in an integral, where some factors vanish.
//
// The form is moved by e times a generic one. The sum over all cones is a polynomial in e, so each may give the
// constant term of its Laurent series. That holds in each field by itself, so a factor may vanish in only some of them.
#pragma once

#include "weights/weight.h"

namespace toric {

class IntegralAtPole {
 public:
  // The exponential must have a nudge. Returns the denominator, which is zero if the nudge is not generic.
  Residue expand(const PrimeField& field, const Exponential& exponential, int factors);
  // The exponent is at least the number of factors.
  Residue numerator(const PrimeField& field, int exponent) const;

 private:
  int order_ = 0;
  Residue anchor_;
  std::vector<Residue> product_, inverse_;
  std::vector<Residue> terms_;  // the k-th is to be multiplied by n (n - 1) ... (n - k + 1) anchor^(n - order)
};

}  // namespace toric
