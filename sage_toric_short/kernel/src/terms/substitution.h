// Monomial substitution through poles (Barvinok and Woods, Theorem 2.6).
#pragma once

#include "terms/term_sum.h"

namespace toric {

// Substitutes x^a -> z^(map a) exp(t form a) for a generic form, and returns the coefficient of t^-pole_order. For
// order 0 that is the plain substitution, provided that the sum has no true pole there.
TermSum substitute(const TermSum& sum, const Matrix& map, int pole_order = 0);

}  // namespace toric
