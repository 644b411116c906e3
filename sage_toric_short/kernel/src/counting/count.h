// The question "count": the number of lattice points of a polyhedron, or the word "infinite".
#pragma once

#include "planner/block.h"

namespace toric {

// None if there are infinitely many.
using Count = std::optional<Integer>;

Count count_points(Description given, int threads);
Count count_points(Matrix inequalities, int threads);

// Rows that bound a polytope: its own, or those of a box around its generators.
Matrix bounding_rows(const Polytope& polytope);

}  // namespace toric
