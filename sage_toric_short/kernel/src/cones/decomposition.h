// Barvinok's signed decomposition, applied to the dual cone so that cones of lower dimension can be dropped.
#pragma once

#include <deque>
#include <functional>

#include "cones/cone.h"

namespace toric {

// The indices at which the decomposition stops: the divisors of `multiple` up to `largest`.
struct LeafIndices {
  int largest = 1;
  uint64_t multiple = 1;

  bool contains(const Integer& index) const { return index <= largest && (index == 1 || multiple % index.small() == 0); }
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
    Vector normal;       // the new normal is the sum of normal[j] a_j / index
    Integer height;      // and this is its height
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
