// The walk of cones/walk.h over the very same tree, for a triangulation whose determinants fit 31 bits.
//
// The table is held by columns, so that a pivot and a ratio test run through the points eight at a time. Each level
// of the walk has a table of its own, so nothing is pivoted back.
#pragma once

#include "cones/walk.h"
#include "triangulation/simplex.h"

namespace toric {

class ShortWalk {
 public:
  static constexpr int kHeightBits = 20;

  // The first generators must be the root, at height 0. None if the numbers are too long.
  static std::optional<ShortWalk> from_root(const Tableau& root);

  // As BasisTree::walk, but it also hands back the subtrees whose numbers are too long. None if the top's are.
  std::optional<std::vector<Basis>> walk(const Hull& hull, const Basis& top,
                                         const std::function<bool(const Simplex&)>& visit) const;
  std::optional<double> sample(const Hull& hull, const Basis& top, WordStream& random,
                               const std::function<double(const Simplex&)>& cost) const;

 private:
  struct Node {
    std::vector<int32_t> table;  // column j holds the points, the unit vectors and the objective, by generator j
    std::vector<int64_t> heights;
    std::vector<float> inverse_heights;
    Basis points;
    int64_t index = 1;
    uint32_t magnitudes = 0;  // the bits of all entries
    int next_column = 0;
  };

  const int32_t* column(const Node& node, int j) const { return &node.table[j * stride_]; }
  Simplex simplex(const Hull& hull, const Node& node) const {
    return {hull, node.points.data(), node.index, &node.table[count_], stride_};
  }
  bool pivot(const Node& from, int row, int column, Node& to) const;
  bool move_to(const Basis& top, Node& node, Node& spare) const;
  int child_row(const Node& node, int column) const;
  int blocking_row(const Node& node, int column) const;
  bool blocks_sooner(const Node& node, int column, int first, int second) const;

  int size_ = 0, count_ = 0;
  size_t padded_count_ = 0, stride_ = 0;
  Node root_;
};

}  // namespace toric
