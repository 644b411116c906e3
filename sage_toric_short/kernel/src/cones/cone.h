// Signed simplicial cones.
#pragma once

#include "polyhedra/tableau.h"

namespace toric {

// The cone {apex + z : a_j z >= 0}, where the matrix of the normals a_j has determinant +-index.
struct Cone {
  // The tangent cone of a basis. Its apex is the true vertex, however the walk perturbs it.
  void assign(const Tableau& basis, const Matrix& inequalities);

  int dimension() const { return adjugate.rows(); }
  // A lattice point origin + z lies in the cone if a_j z >= least_value(j) for every j.
  Integer least_value(int j) const { return ceil_divide(heights[j], height_denominator); }

  int sign = 1;
  Integer index;
  Matrix adjugate;  // column j is a ray, and a_j takes the value index on it
  Matrix reduced;   // another basis of the lattice of the adjugate's rows, where the index is large
  Vector origin;    // a lattice point near the apex
  Vector heights;   // a_j (apex - origin) = heights[j] / height_denominator
  Integer height_denominator;
  Integer period;  // the denominator of the apex
};

// The least positive number that makes the vertex of a basis integral.
Integer vertex_denominator(const Tableau& basis);

// The group of the adjugate's rows modulo a small index. It has `index` elements, of which zero is the first. They
// are the characters of Z^d modulo the normals' image, and also the candidates for a short vector.
class RowGroup {
 public:
  static constexpr int kLargestIndex = 255;

  void assign(const Cone& cone);
  int order() const { return order_; }
  const uint8_t* operator[](int element) const { return entries_.data() + size_t(element) * dimension_; }

 private:
  int order_ = 0, dimension_ = 0;
  std::vector<uint8_t> entries_;
};

}  // namespace toric
