// The unimodular cones of a vertex. It is decomposed once: only their apexes depend on the parameters.
#pragma once

#include "parametric/chambers.h"
#include "parametric/periods.h"

namespace toric {

// Its lattice points are the first one plus the sums of the rays. That is apex (1, q), plus each step times its floor.
struct Leaf {
  Vector first_point(const Vector& point) const;

  int sign;
  Matrix rays, apex;
  std::vector<std::pair<Floor, Vector>> steps;
};

struct DecomposedVertex {
  explicit DecomposedVertex(const Vertex& vertex);

  bool is_periodic() const { return vertex.denominator != 1 && (!periods || periods->order() > 1); }

  const Vertex& vertex;
  std::vector<Leaf> leaves;
  std::optional<Periods> periods;  // of its position, if that is not integral and they are short
};

using Corners = std::vector<const DecomposedVertex*>;

}  // namespace toric
