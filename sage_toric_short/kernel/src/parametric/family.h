// A polyhedron that depends on parameters, in coordinates in which no equation is left.
#pragma once

#include <optional>

#include "arithmetic/matrix.h"

namespace toric {

// The lattice points (q, y) with rows (1, q, y) >= 0. The parameters determine q, and the y are counted. The rows
// describe a set of full dimension, and for each q a polytope. They are not rounded, so the chambers are the given
// ones.
struct Family {
  // The rows are in (1, x, p), where p has so many entries.
  Family(Matrix inequalities, const Matrix& equations, int parameters);

  // (1, q), if the parameters lie on the lattice.
  std::optional<Vector> lattice_point(const Vector& parameters) const;

  // Families over the same q whose product it is, as far as its rows show. Each of the given coordinates that is
  // `undivided` moves with one factor at most. In a factor's `coordinates`, the y of the others are 0.
  std::vector<Family> factors(const std::vector<bool>& undivided) const;

  bool is_empty = false;
  // If the given polyhedra are unbounded, the rows describe their images modulo the span of the recession cone. Each
  // lattice point there stands for infinitely many, and `coordinates` is right for the parameters only.
  bool is_unbounded = false;
  int rank = 0, dimension = 0;  // the lengths of q and of y
  Matrix rows;
  Matrix coordinates;     // (x, p), as forms in (1, q, y)
  std::vector<int> free;  // the parameters that determine the others, in order
  Matrix to_lattice;      // takes (1, the free parameters) to a positive multiple of (1, q)
  Vector inner;           // a positive multiple of (1, q), for a q in the interior of the support
};

}  // namespace toric
