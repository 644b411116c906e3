// The number of lattice points of a polyhedron, by the method that suits it.
#pragma once

#include "counting/enumeration.h"
#include "counting/job.h"

namespace toric {

// None if there are infinitely many.
using Count = std::optional<Integer>;

// The count, if the simplified description shows it; else two ways to it.
std::variant<Count, std::pair<Job, Enumeration>> plan_count(const Matrix& inequalities);

Count count_points(const Matrix& inequalities, int threads);

}  // namespace toric
