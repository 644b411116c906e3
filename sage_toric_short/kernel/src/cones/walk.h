// The walk over the bases of a lexicographically perturbed system, by Avis and Fukuda's reverse search.
//
// The perturbed polyhedron is simple, and its bases triangulate every normal cone of the true one. The simplex
// method's paths to one root form a tree, which is walked with no record of where the walk has been.
#pragma once

#include <functional>

#include "arithmetic/modular.h"
#include "polyhedra/tableau.h"

namespace toric {

using Basis = std::vector<int>;  // the tight rows

Basis basis_of(const Tableau& tableau);  // by column
// Whether no row ends the column's edge.
bool is_endless(const Tableau& tableau, int column);
// The primitive direction in which the column's row is released.
Vector edge_direction(const Tableau& tableau, int column);

class BasisTree {
 public:
  // The polyhedron must be pointed.
  explicit BasisTree(Tableau feasible);

  Basis root() const;
  const Tableau& root_tableau() const { return root_; }
  const std::vector<int>& by_perturbation() const { return by_perturbation_; }

  // Visits the subtree below `top`. Once `visit` returns false, the subtrees not yet entered are returned instead.
  std::vector<Basis> walk(const Basis& top, const std::function<bool(const Tableau&)>& visit) const;

  // An unbiased estimate of the sum of a cost over the subtree, from a few random bases on each level.
  double sample(const Basis& top, WordStream& random, const std::function<double(const Tableau&)>& cost) const;

  // The row that ends the column's edge; -1 if none does.
  int blocking_row(const Tableau& tableau, int column) const;
  // Moves to the parent, unless this is the root.
  bool climb(Tableau& tableau) const;

 private:
  int child_row(const Tableau& tableau, int column) const;
  bool leads_back(const Tableau& tableau, int column, int row) const;
  bool blocks_sooner(const Tableau& tableau, int column, int first, int second) const;

  Tableau root_;
  std::vector<int> by_perturbation_;  // the rows, from the one that is relaxed most
};

// The extreme rays of the recession cone of a pointed, feasible system.
std::vector<Vector> extreme_rays(Matrix inequalities);

}  // namespace toric
