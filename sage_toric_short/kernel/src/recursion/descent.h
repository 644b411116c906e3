// The points of a polytope in lexicographic order, by fixing one variable at a time and narrowing the others' bounds.
// It needs no table, so its first points come at once; but it can meet dead ends, and gives up if they are many.
#pragma once

#include "recursion/unranker.h"

namespace toric::recursion {

class Descent {
 public:
  // Null if the system has no bounds.
  static std::unique_ptr<Descent> of(System system, const Matrix& coordinates);
  Descent(Presolved presolved, const Matrix& coordinates);
  Descent(const Descent&) = delete;

  // At most so many more points. There are none at the end, and once it has given up.
  std::vector<Vector> next(size_t most);
  bool is_finished() const { return stack_.empty() && found_.empty(); }
  // Given variables that decide the order, and their values at the last point; none before the first.
  const std::vector<int>& order() const { return order_; }
  Vector last() const;

 private:
  struct Branch {
    Box box;
    int changed;       // the variable whose bounds have yet to be propagated
    size_t fixed;      // so many of the order are
    bool after_point;  // the branch before it was not a dead end
  };

  Presolved presolved_;
  PointMap map_;
  Propagator propagator_;
  std::vector<int> order_;
  std::vector<Branch> stack_;
  Vector values_;
  std::vector<Vector> found_;  // an interrupt leaves them for the next call
  int64_t dead_ends_left_;
};

}  // namespace toric::recursion
