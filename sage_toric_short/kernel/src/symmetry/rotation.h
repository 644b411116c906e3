// The choice of the symmetry of which the generic form is an eigenvector. It decides no answer: a pole is always seen.
#pragma once

#include "symmetry/orbit.h"

namespace toric {

// A random element of high order, whose eigenvalue's order is below the bound, and whose eigenvector vanishes on no
// random image of these rays. The identity, failing that.
Permutation best_rotation(const Matrix& rows, const std::vector<Permutation>& generators, const Matrix& rays,
                          uint64_t root_orders, int bound);

}  // namespace toric
