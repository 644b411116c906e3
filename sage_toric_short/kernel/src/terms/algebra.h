// Products and derivatives of sums of terms.
#pragma once

#include <optional>

#include "terms/term_sum.h"

namespace toric {

TermSum product(const TermSum& a, const TermSum& b);
TermSum derivative(const TermSum& sum, int variable);

// Multiplies by 1 - x^ray, which cancels against a denominator where it stands there.
TermSum times_binomial(const TermSum& sum, const Vector& ray);

// Each ray that occurs, with the greatest number of times it does so in one term.
std::vector<std::pair<Vector, int>> common_denominator(const TermSum& sum);

// The sum times its common denominator: a polynomial. None if on the way it grows beyond a fixed multiple of its
// length.
std::optional<TermSum> short_numerator(const TermSum& sum);

// The position of a term whose exponent is lexicographically least; 0 if there is no term.
size_t lowest_position(const TermSum& sum);

// Whether each term has a positive coefficient, once its rays are positive in the direction.
bool has_positive_terms(const TermSum& sum, const Matrix& direction);

// Replaces (x^u - x^(u+b)) / (1 - x^b) by x^u wherever it stands, in a sum short enough for a person to read.
TermSum with_binomials_cancelled(TermSum sum);

}  // namespace toric
