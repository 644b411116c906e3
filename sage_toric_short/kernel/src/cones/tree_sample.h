// An unbiased estimate of the sum of a cost over a tree of bases, from a few random nodes on each level.
#pragma once

#include "arithmetic/modular.h"
#include "support/stopwatch.h"

namespace toric {

// `child_row(node, column)` is negative where there is no child. `descend(node, row, column, child)` may fail, and
// that subtree is then left out.
template <class Node, class ChildRow, class Descend, class Cost>
double sample_tree(Node top, int columns, WordStream& random, ChildRow child_row, Descend descend, const Cost& cost) {
  constexpr size_t kWidth = 5;  // one path, as in Knuth's method, nearly always ends in a leaf near the top
  // A sample takes milliseconds, but minutes where each vertex is on a thousand facets. The scheduler cannot stop it,
  // so it gives up, and only says that the tree is far larger than what it saw.
  constexpr double kMostSeconds = 0.1, kUnseen = 1e6;
  Stopwatch watch;
  struct Child {
    size_t parent;
    int row, column;
  };
  std::vector<Node> level{std::move(top)}, next;
  std::vector<Child> children;
  double total = 0;
  for (double weight = 1; !level.empty() && total < 1e30; level.swap(next)) {
    children.clear();
    for (size_t i = 0; i < level.size(); ++i) {
      total += weight * cost(level[i]);
      if (watch.seconds() > kMostSeconds) return total * kUnseen;
      for (int column = 0; column < columns; ++column) {
        if (int row = child_row(level[i], column); row >= 0) children.push_back({i, row, column});
      }
    }
    size_t width = std::min(kWidth, children.size()), kept = 0;
    next.resize(width, level[0]);
    for (size_t i = 0; i < width; ++i) {
      std::swap(children[i], children[i + random.next() % (children.size() - i)]);
      kept += descend(level[children[i].parent], children[i].row, children[i].column, next[kept]);
    }
    next.resize(kept, level[0]);
    weight *= double(children.size()) / double(std::max<size_t>(1, width));
  }
  return total;
}

}  // namespace toric
