// A listed Hilbert basis: the irreducible ones among the rays and the points in the parallelepipeds of a triangulation.
// The time grows with the volume of the cone, but hardly with its rank.
#pragma once

#include <optional>

#include "arithmetic/matrix.h"

namespace toric {

// The cone {z : facets z >= 0} must be pointed and have full dimension. These are its extreme rays.
std::vector<Vector> list_hilbert(const Matrix& facets, const Matrix& rays);
// The same; none at the first sign of a long family.
std::optional<std::vector<Vector>> list_isolated_hilbert(const Matrix& facets, const Matrix& rays);

}  // namespace toric
