// A polyhedron as it was given, and the presolve that readies it for the engines.
#pragma once

#include <optional>

#include "polyhedra/double_description.h"
#include "polyhedra/tableau.h"

namespace toric {

// A polyhedron in Z^dimension by its rows, its generators, or both. A row is an affine form with its constant first.
// A generator is (q, q v) for a point v, or (0, r) for a ray.
struct Description {
  explicit Description(int dimension)
      : inequalities(0, dimension + 1), equations(inequalities), strict(inequalities), generators(inequalities) {}

  int dimension() const { return inequalities.columns() - 1; }
  bool has_generators() const { return generators.rows(); }

  Matrix inequalities, equations, strict, generators;
  bool has_rows = true;
  bool irredundant = false;  // every inequality is known to be a facet, and every generator to be extreme
};

// What a question is about. For the points alone rows may be rounded; for the dilations they may not.
enum class Subject { kPoints, kDilations };

// The same polyhedron in the lattice of its affine hull, where it has full dimension and no equations. Its
// inequalities describe the closure, so a strict row is among them too.
struct Polytope : Description {
  using Description::Description;
  enum Kind { kEmpty, kUnbounded, kBounded } kind = kBounded;

  // Takes (n, z), a point of the n-th dilation, to (n step, x) in the variables as they were given.
  Matrix coordinates;
  // Only the dilations by its multiples have lattice points in their affine hull. It is 1 for kPoints.
  const Integer& step() const { return coordinates[0][0]; }
  bool extreme = false;             // every generator is known to be a vertex
  Vector degrees;                   // of the vertices, as many of each as a simplex can have, if only they are known
  std::optional<Tableau> feasible;  // a basis of the inequalities, if there are rows
};

// For kPoints, kEmpty means that there is no lattice point, and kUnbounded that there are infinitely many.
Polytope reduced(const Description& given, Subject subject);

// Gives a bounded polytope its other description, which was found from the one it has.
void complete(Polytope& polytope, const DoubleDescription& other);

// A factor of a polyhedron that is a product. For kPoints it has no strict rows: b + a x > 0 has become >= 1.
struct Block {
  std::vector<int> variables;  // its place in the product
  Description given;           // sparse, with its equations
  // Found only when an engine needs it. It gains its other description while the engines work.
  std::optional<Polytope> polytope;
};

// Parts the variables that no row links. With `whole`, there is one block.
std::vector<Block> independent_blocks(Description given, Subject subject, bool whole = false);

}  // namespace toric
