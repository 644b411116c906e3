// The sum of the coefficients of a Laurent polynomial that is given as a short rational function.
#pragma once

#include "terms/term_sum.h"

namespace toric {

// The sum must be a Laurent polynomial.
Rational value_at_one(const TermSum& sum);

// A box that holds the exponents of a Laurent polynomial: its lowest and highest corner.
std::pair<Vector, Vector> exponent_box(const TermSum& sum);

}  // namespace toric
