// The value of a sum of terms at a point modulo a large prime, where exponents of any size are cheap.
#pragma once

#include "terms/term_sum.h"

namespace toric {

// A numerator and a denominator; the second is zero if the point lies on a term's pole.
std::pair<Integer, Integer> modular_value(const TermSum& sum, const Integer& prime, const Vector& point,
                                          const Vector& inverse_point);

// The length of the longest entry of an exponent or a ray.
int64_t exponent_bits(const TermSum& sum);

}  // namespace toric
