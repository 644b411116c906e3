// Barvinok's signed decomposition. Cones of lower dimension are dropped: in the dual they hold lines, and in the
// primal, around a generic apex, no lattice points.
#pragma once

#include <deque>
#include <functional>

#include "cones/cone.h"

namespace toric {

// Where the decomposition stops. A dual cone's index must divide `multiple`, for the sake of its roots of unity.
struct LeafIndices {
  int largest_dual, largest_primal;
  uint64_t multiple;

  bool contains(const Cone& cone) const {
    if (cone.is_primal()) return cone.index <= largest_primal;
    return cone.index == 1 || (cone.index <= largest_dual && multiple % cone.index.small() == 0);
  }
};

class Decomposer {
 public:
  explicit Decomposer(LeafIndices leaves);

  // Visits leaves whose signed sum is the cone, up to cones that hold lines. Once `visit` returns false, the cones
  // not yet entered are appended to `unvisited` instead, and false is returned.
  bool decompose(Cone& cone, const std::function<bool(const Cone&)>& visit, std::vector<Cone>& unvisited);

 private:
  struct Level {
    Cone cone;
    Vector normal;  // the new normal, or ray, is the sum of the old ones times these over the index
    int next_child = 0;
  };

  void choose_normal(Level& level);
  void shortest_in_group(const Cone& cone, Vector& normal);
  void shortest_in_reduced_basis(Cone& cone, Vector& normal);
  void make_child(const Level& parent, int column, Cone& child) const;
  double cost(double index) const;

  LeafIndices leaves_;
  std::vector<double> small_costs_;
  std::deque<Level> levels_;
  RowGroup group_;
};

}  // namespace toric
