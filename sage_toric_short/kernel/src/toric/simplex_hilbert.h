// The irreducible points of a simplicial cone, among those of its parallelepiped.
//
// The time grows with the index. So a large simplex is first cut up at its lowest point, while that lowers the volume.
#pragma once

#include <functional>

#include "arithmetic/matrix.h"

namespace toric {

// Thrown, if families are to be avoided, where a large simplex cannot be cut up or hardly shrinks.
struct LongFamily {};

// Visits points of the cone that generate it together with its rays, the rows of the square matrix.
void for_simplex_generators(const Matrix& rays, bool avoids_families, const std::function<void(Vector)>& visit);

}  // namespace toric
