// The number of lattice points of a polyhedron.
#pragma once

#include "polyhedra/polyhedron.h"

namespace toric {

// None if there are infinitely many.
std::optional<Integer> count_points(const Matrix& inequalities, int threads);

}  // namespace toric
