// The number of lattice points of a polyhedron, by the method that suits it.
#pragma once

#include "counting/job.h"
#include "polyhedra/polyhedron.h"

namespace toric {

// None if there are infinitely many.
using Count = std::optional<Integer>;

// The count, if it takes no sum over cones; else that sum.
std::variant<Count, Job> plan_count(const Matrix& inequalities);

Count count_points(const Matrix& inequalities, int threads);

}  // namespace toric
