// Which of the denominators are true poles of the sum. A pole along p lies on some x^p = root of unity.
#pragma once

#include "terms/term_sum.h"

namespace toric {

// Sums that all vanish exactly if there is no pole along the primitive, lexicographically positive vector.
std::vector<TermSum> pole_obstructions(const TermSum& sum, const Vector& along);

}  // namespace toric
