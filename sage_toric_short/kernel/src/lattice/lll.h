// Lattice reduction. Any unimodular change is correct, so floating point may choose it.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

// Reduces the rows, whose first `measured` entries must be linearly independent; the other columns follow along.
void lll_reduce(Matrix& basis, int measured);
inline void lll_reduce(Matrix& basis) { lll_reduce(basis, basis.columns()); }

}  // namespace toric
