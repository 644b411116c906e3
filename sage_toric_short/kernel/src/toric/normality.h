// Whether some vectors generate all the lattice points of their cone, without its Hilbert basis.
//
// They do unless some nonzero point of the cone leaves it when any one of them is subtracted. Each vector cuts away its
// translate of the cone, and at most once on the way to a part. So for a fixed number of them the time is polynomial.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

// The cone {z : facets z >= 0} must be pointed and hold the generators, which must not be zero.
bool generates_cone(const Matrix& facets, const std::vector<Vector>& generators);

}  // namespace toric
