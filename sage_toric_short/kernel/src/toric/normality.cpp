#include "toric/normality.h"

#include "polyhedra/points.h"
#include "toric/moves.h"
#include "toric/witnesses.h"

namespace toric {

bool generates_cone(const Matrix& facets, const std::vector<Vector>& generators) {
  int count = facets.rows(), rank = facets.columns();
  Vector degree = norm_form(facets, Support(count, true));
  Moves values;
  Integer most;  // no irreducible point has a greater degree than all the generators together
  for (const Vector& generator : generators) {
    values.add(facets * generator);
    most += dot(degree, generator);
  }
  // Bounds on the facets' values.
  std::vector<std::pair<Vector, Vector>> boxes{{Vector(count), Vector(count, most)}};
  while (!boxes.empty()) {
    auto [low, high] = std::move(boxes.back());
    boxes.pop_back();
    Matrix rows(0, rank + 1);
    rows.append(affine_row(-1, 1, degree.data(), rank));
    rows.append(affine_row(most, -1, degree.data(), rank));
    for (int i = 0; i < count; ++i) {
      rows.append(affine_row(-low[i], 1, facets[i], rank));
      if (high[i] < most) rows.append(affine_row(high[i], -1, facets[i], rank));
    }
    auto point = find_point(Polyhedron::of(std::move(rows)));
    if (!point) continue;
    auto reducer = values.reducer(facets * *point);
    if (!reducer) return false;
    for (int i = 0; i < count; ++i) {
      const Integer& wall = values[*reducer][i];
      if (wall <= low[i]) continue;
      boxes.emplace_back(low, high).second[i] = wall - 1;
      low[i] = wall;
    }
  }
  return true;
}

}  // namespace toric
