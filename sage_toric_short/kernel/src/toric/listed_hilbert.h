// A listed Hilbert basis: the irreducible ones among the rays and the points in the parallelepipeds of a triangulation.
// The time grows with the volume of the cone, but hardly with its rank.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

// The cone {z : facets z >= 0} must be pointed and have full dimension. These are its extreme rays.
std::vector<Vector> list_hilbert(const Matrix& facets, const Matrix& rays);

}  // namespace toric
