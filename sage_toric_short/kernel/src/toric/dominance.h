// Finding, among many rows of words, one that is below a bound in every entry: a k-d tree with its nodes' low corners.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace toric {

class Dominance {
 public:
  // The rows follow one another.
  Dominance(std::vector<int64_t> rows, size_t width);

  // Whether some row is at most the bound, and has a position that is accepted.
  bool has_below(const int64_t* bound, const std::function<bool(size_t)>& accepts) const;

 private:
  void build(size_t node, size_t first, size_t last, size_t column);
  bool search(size_t node, size_t first, size_t last, const int64_t* bound,
              const std::function<bool(size_t)>& accepts) const;
  bool is_below(const int64_t* row, const int64_t* bound) const;

  size_t width_;
  std::vector<int64_t> rows_, corners_;  // the children of node k are 2k + 1 and 2k + 2
  std::vector<size_t> positions_;        // each node has a range of these
};

}  // namespace toric
