// Products and derivatives of sums of terms.
#pragma once

#include "terms/term_sum.h"

namespace toric {

TermSum product(const TermSum& a, const TermSum& b);
TermSum derivative(const TermSum& sum, int variable);

// Replaces (x^u - x^(u+b)) / (1 - x^b) by x^u wherever it stands, in a sum short enough for a person to read.
TermSum with_binomials_cancelled(TermSum sum);

}  // namespace toric
