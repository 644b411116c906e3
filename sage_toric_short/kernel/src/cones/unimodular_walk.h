// The walk of cones/walk.h over the very same tree, while every entry of the tableau is 0, 1 or -1: as for tables and
// flows. A row is then two words, whose bits are in the order of the perturbation, so the lexicographic ratio test is
// one subtraction and one count of zeros. No coordinates are carried: whoever follows it hears only what changes.
#pragma once

#include "cones/cone.h"
#include "cones/walk.h"
#include "support/task_pool.h"

namespace toric {

// From one unimodular cone to a neighbour. The vertex moves along one ray, and that ray is added to some others.
struct EdgeStep {
  size_t depth;  // of the new cone; it is made from the latest one that is less deep by 1
  int ray;
  int64_t length;
  bool is_reversed;  // whether the ray then turns round
  int gainers, losers;
  uint8_t gaining[64], losing[64];
};

class EdgeFollower {
 public:
  // The cone of depth 0.
  virtual void start(const Cone& root) = 0;
  virtual void follow(const EdgeStep& step) = 0;
  // Adds the latest cone of this depth.
  virtual void add_reached(size_t depth) = 0;

 protected:
  ~EdgeFollower() = default;
};

class UnimodularWalk {
 public:
  // None unless the tree's root has that form, and few enough rows.
  static std::optional<UnimodularWalk> over(const BasisTree& tree, const Matrix& inequalities);

  struct Outcome {
    int64_t visited = 0;
    std::vector<Basis> refused;  // subtrees that need the general walk
    std::vector<Basis> unvisited;
  };
  Outcome walk(const Basis& top, EdgeFollower& follower, const ShouldYield& should_yield) const;

 private:
  // A row of the system is known by its rank in the perturbation.
  static constexpr int kMostRows = 64;

  struct Row {
    uint64_t plus, minus;
    int64_t constant;
    int rank;
  };
  struct Node {
    uint64_t tight, rising, falling;  // the last two by the sign of the cost
    int8_t cost[kMostRows];
    uint8_t ray[kMostRows];
    int children;
    struct {
      uint8_t leaving, loose;
    } child[kMostRows];
    Row loose[kMostRows];
  };

  bool pivot(const Node& from, int loose, int leaving, Node& to, EdgeStep& step) const;
  void find_children(Node& node) const;
  Basis basis_of(uint64_t tight) const;

  int loose_count_ = 0;
  std::vector<int> row_of_, rank_of_;
  std::vector<uint64_t> earlier_;  // for each rank, those whose rows come before its row
  Node root_;
  Cone root_cone_;
};

}  // namespace toric
