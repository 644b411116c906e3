// The sum of a weight over a Laurent polynomial that is given as a sum of terms.
#pragma once

#include "planner/data.h"
#include "terms/term_sum.h"

namespace toric {

// Of each coefficient times the value at its exponent. The weight is one polynomial, as weight_from reads it.
Rational weighted_value(const TermSum& sum, const Data& weight, int threads);

}  // namespace toric
