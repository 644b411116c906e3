// Signed simplicial cones.
#pragma once

#include "polyhedra/tableau.h"

namespace toric {

// The rows from `first` on are strict. Unless `scale` is 0, the tableau is of rows whose constants were multiplied by
// it, and then lowered by 1 where they are strict.
struct StrictRows {
  int first = INT32_MAX;
  Integer scale;
};

// The cone {apex + z : a_j z >= 0}, held so that either its normals a_j or its rays r_j can be exchanged.
//
// Dual: the normals have determinant +-index, and the adjugate's columns are the rays.
// Primal: the rays have determinant +-index, and the adjugate's columns are the normals. Either way a_j r_j = index.
struct Cone {
  // The tangent cone of a basis, in whichever form has the smaller index, unless the dual's is at most `small_index`.
  // Its apex is the true vertex, however the walk perturbs it.
  void assign(const Tableau& basis, const Matrix& inequalities, int small_index, const StrictRows& strict = {});

  int dimension() const { return adjugate.rows(); }
  bool is_primal() const { return rays.rows(); }
  const Integer& ray(int j, int k) const { return is_primal() ? rays[j][k] : adjugate[k][j]; }

  // The apex is moved back by an infinitesimal vector, which takes the strict walls away. For a primal cone it is
  // generic, so that no lattice point is on a wall.
  bool is_open(int j) const;
  // A lattice point origin + z lies in the cone if a_j z >= least_value(j) for every j.
  Integer least_value(int j) const { return ceil_divide(heights[j] + is_open(j), height_denominator); }

  int sign = 1;
  Integer index;
  Matrix adjugate;
  Matrix reduced;  // another basis of the lattice of the adjugate's rows, where the index is large
  Vector origin;   // a lattice point near the apex
  Vector heights;  // a_j (apex - origin) = heights[j] / height_denominator
  Integer height_denominator;
  Integer period;   // the denominator of the apex
  Matrix rays;      // primal only, as rows
  Vector leanings;  // a_j at that vector; empty for a dual cone with no strict wall

 private:
  void prefer_primal(const std::vector<const Integer*>& normals);
};

// The least positive number that makes the vertex of a basis integral.
Integer vertex_denominator(const Tableau& basis);

// The group of the adjugate's rows modulo a small index. It has `index` elements, of which zero is the first. They
// are the candidates for a short vector; and the characters of a dual cone, or the points of a primal one.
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
