// Which of the denominators are true poles of the sum. A pole along p lies on some x^p = root of unity.
#pragma once

#include "terms/term_sum.h"

namespace toric {

// Sums that all vanish exactly if there is no pole along the primitive, lexicographically positive vector.
std::vector<TermSum> pole_obstructions(const TermSum& sum, const Vector& along);

// For one variable: a nonzero multiple of the residue at 1, as a sum in no variables.
TermSum residue_at_one(const TermSum& sum);

}  // namespace toric
