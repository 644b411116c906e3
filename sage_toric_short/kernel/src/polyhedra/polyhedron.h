// The lattice points of a polyhedron under an affine map, and changes of description that keep them.
#pragma once

#include "polyhedra/tableau.h"

namespace toric {

// The points coordinates (1, z), for the z in Z^dimension with inequalities (1, z) >= 0.
struct Polyhedron {
  Matrix inequalities, coordinates;

  // With the identity as its map.
  static Polyhedron of(Matrix inequalities);

  int dimension() const { return inequalities.columns() - 1; }
  Vector image(const Vector& z) const;
  Vector image_of_direction(const Vector& z) const;

  // Adds inequalities on the image.
  void restrict_image(const Matrix& rows);
  // Replaces (1, z) by substitution (1, z').
  void substitute(const Matrix& substitution);

  // Each of the following may lower the dimension, and fails if it finds that there is no lattice point.

  // Restricts to the solutions of the equations.
  bool impose(const Matrix& equations);
  // Rounds the inequalities, drops repeated ones, and imposes those that come in opposite pairs.
  bool tighten();
  // Tightens, and imposes every implicit equation. Returns a feasible basis of the full-dimensional result.
  std::optional<Tableau> make_full_dimensional();
};

// The rows that are 0 on the whole of a system, of which `feasible` is a basis.
Matrix implicit_equations(const Matrix& rows, Tableau& feasible);

// Drops the inequalities that the others imply. The polyhedron must have full dimension.
void drop_redundant_rows(Polyhedron& polyhedron);

// Drops the rows that are no facets, which only add bases to the walk. `feasible` is replaced by a basis of the rest.
void drop_touching_rows(Matrix& inequalities, Tableau& feasible);

// A number of bits that the count of lattice points in a bounded polyhedron cannot exceed, nor that in any
// smaller dilation of it.
int64_t count_bits(Tableau tableau);

}  // namespace toric
