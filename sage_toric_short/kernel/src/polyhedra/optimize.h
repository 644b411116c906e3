// Integer programming in fixed dimension.
#pragma once

#include "polyhedra/polyhedron.h"

namespace toric {

struct Optimum {
  enum Status { kAttained, kInfeasible, kUnbounded } status;
  Vector point;
};

// A point whose values under the rows of `costs`, linear forms in the coordinates, are lexicographically least.
Optimum minimize(Polyhedron polyhedron, const Matrix& costs);

}  // namespace toric
