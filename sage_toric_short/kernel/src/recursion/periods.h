// What the vertices' denominators can be, proven from the pattern of the rows, without finding a vertex.
#pragma once

#include "recursion/system.h"

namespace toric::recursion {

// Numbers such that the denominator of each vertex of the polytope divides one of them. None if no proof is known.
std::optional<Vector> proven_denominators(const Matrix& inequalities, const Matrix& equations);

}  // namespace toric::recursion
