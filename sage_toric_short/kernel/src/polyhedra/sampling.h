// Rejection sampling from a box around a polytope.
#pragma once

#include "polyhedra/polyhedron.h"

namespace toric {

struct BoxedPolytope {
  Polyhedron polytope;
  Vector low, high;  // bounds on its variables
};

// The same points, in variables whose box they fill well. None if it is found that there are no points.
std::optional<BoxedPolytope> boxed(Polyhedron polytope);

// A uniform point, if the words of a generator with this seed are uniform. There must be one.
Vector sample_by_rejection(const BoxedPolytope& box, const std::vector<uint32_t>& seed);

}  // namespace toric
