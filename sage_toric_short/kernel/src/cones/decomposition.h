// Barvinok's signed decomposition. Cones of lower dimension are dropped: in the dual they hold lines, and in the
// primal, around a generic apex, no lattice points.
#pragma once

#include <deque>
#include <functional>

#include "arithmetic/modular.h"
#include "cones/cone.h"

namespace toric {

// The least number that takes every element of the cone's group to zero. The index must be small.
inline int group_exponent(const Cone& cone) {
  Integer divisor = cone.index;
  for (int k = 0; k < cone.dimension() && divisor != 1; ++k) {
    divisor = gcd(divisor, content(cone.adjugate[k], cone.dimension()));
  }
  return int(cone.index.small() / divisor.small());
}

// Where the decomposition stops. A dual cone's index, or else the exponent of its group, must divide `multiple`, for
// the sake of its roots of unity. A stream makes no primal cone of one whose dual index is at most `largest_dual`.
struct LeafIndices {
  int largest_dual, largest_primal;
  uint64_t multiple;
  enum Rule { kByIndex, kByExponent, kEveryCone } rule = kByIndex;

  static LeafIndices every_cone() { return {INT32_MAX, INT32_MAX, 1, kEveryCone}; }

  int largest(const Cone& cone) const {
    return std::min(cone.is_primal() ? largest_primal : largest_dual, RowGroup::kLargestIndex);
  }
  bool contains(const Cone& cone) const {
    if (rule == kEveryCone || cone.index == 1) return true;
    if (cone.index > largest(cone)) return false;
    if (cone.is_primal() || multiple % cone.index.small() == 0) return true;
    return rule == kByExponent && multiple % group_exponent(cone) == 0;
  }
  // Of the group that is run through in a leaf.
  double order(const Cone& leaf) const { return rule == kEveryCone ? 1 : double(leaf.index.small()); }
};

class Decomposer {
 public:
  explicit Decomposer(LeafIndices leaves);

  // Visits leaves whose signed sum is the cone, up to cones that hold lines. Once `visit` returns false, the cones
  // not yet entered are appended to `unvisited` instead, and false is returned.
  bool decompose(Cone& cone, const std::function<bool(const Cone&)>& visit, std::vector<Cone>& unvisited);
  // Takes the cone to one of its leaves, at random, and returns 1 over the chance of that. It is Knuth's estimate.
  double descend(Cone& cone, WordStream& random);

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
