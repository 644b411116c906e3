// The points of a polytope by their numbers, from the tables of a recursion.
//
// Each state keeps the number of ways to finish from it. A rank then picks one value of each variable in turn, by a
// binary search, and never meets a dead end. So a uniform rank is an exactly uniform point.
#pragma once

#include <memory>

#include "recursion/plan.h"

namespace toric::recursion {

// The presolved variables' way back to those that were given, and on through an affine map.
class PointMap {
 public:
  PointMap(const Presolved& presolved, const Matrix& coordinates);
  Vector operator()(const Vector& values) const;

 private:
  Vector origin_;
  std::vector<std::vector<Entry>> columns_;
};

class Unranker {
 public:
  // None unless the tables are sure to have at most so many states. That depends on nothing but the arguments.
  static std::optional<Unranker> of(System system, const Matrix& coordinates, double most_states);

  const Integer& size() const { return size_; }
  // The rank must be at least 0, and below the size.
  Vector point(Integer rank) const;

 private:
  struct Node {
    int64_t least;
    uint32_t first;  // the next state that the least value leads to
  };
  struct Level {
    int variable;
    bool is_run;
    std::vector<Node> nodes;
    Vector before;  // for each next state, the ways to finish from all those before it
  };

  Unranker(const Presolved& presolved, const Plan& plan, const Matrix& coordinates);

  int dimension_;
  PointMap map_;
  std::vector<Level> levels_;
  std::vector<std::pair<int, Integer>> free_;  // each variable that no row holds, with its number of values
  Integer size_;
};

}  // namespace toric::recursion
