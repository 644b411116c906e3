#include "parametric/leaves.h"

#include "cones/decomposition.h"

namespace toric {
namespace {

// Along each ray, the first point is at the ceiling of the vertex's coordinate.
Leaf leaf_of(const Cone& cone, const Vertex& vertex) {
  Leaf leaf{cone.sign, cone.adjugate.transposed(), vertex.position, {}};
  if (vertex.denominator == 1) return leaf;
  int size = cone.dimension(), width = vertex.position.columns();
  Matrix rows(size, size + 1);
  for (int j = 0; j < size; ++j) std::copy_n(leaf.rays[j], size, rows[j] + 1);
  Tableau inverse(rows);
  leaf.apex = Matrix(size, width);
  for (int j = 0; j < size; ++j) {
    Floor ceiling(width + 1);
    ceiling[0] = vertex.denominator;
    ceiling[1] = vertex.denominator - 1;
    for (int k = 0; k < size; ++k) {
      add_multiple(&ceiling[1], inverse[inverse.coordinate_row(k)][inverse.column_of(j)], vertex.position[k], width);
    }
    FloorForm form = normalized(ceiling);
    for (int k = 0; k < size; ++k) add_multiple(leaf.apex[k], leaf.rays[j][k], form.affine.data(), width);
    if (form.sign) leaf.steps.emplace_back(form.floor, form.sign > 0 ? leaf.rays.row(j) : negated(leaf.rays.row(j)));
  }
  return leaf;
}

}  // namespace

Vector Leaf::first_point(const Vector& point) const {
  Vector result = apex * point;
  for (const auto& [floor, step] : steps) add_multiple(result, floor_at(floor, point), step);
  return result;
}

DecomposedVertex::DecomposedVertex(const Vertex& vertex) : vertex(vertex) {
  Cone cone;
  cone.index = cone.height_denominator = vertex.index;
  cone.adjugate = vertex.adjugate;
  cone.origin = cone.heights = Vector(cone.dimension());
  std::vector<Cone> unvisited;
  auto keep = [&](const Cone& unimodular) {
    leaves.push_back(leaf_of(unimodular, vertex));
    return true;
  };
  Decomposer({1, 1, 1}).decompose(cone, keep, unvisited);
  if (vertex.denominator == 1) return;
  periods = Periods::of(vertex.position.column_range(1, vertex.position.columns()), vertex.denominator);
}

}  // namespace toric
