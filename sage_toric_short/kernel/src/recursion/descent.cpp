#include "recursion/descent.h"

#include "recursion/order.h"
#include "support/interrupt.h"

namespace toric::recursion {
namespace {

constexpr int64_t kFirstDeadEnds = 2000, kDeadEndsPerPoint = 4;

}  // namespace

std::unique_ptr<Descent> Descent::of(System system, const Matrix& coordinates) {
  if (!find_bounds(system, Bounds::kPropagated) && !find_bounds(system, Bounds::kProgrammed)) return nullptr;
  return std::make_unique<Descent>(presolved(std::move(system)), coordinates);
}

Descent::Descent(Presolved presolved, const Matrix& coordinates)
    : presolved_(std::move(presolved)),
      map_(presolved_, coordinates),
      propagator_(presolved_.system),
      dead_ends_left_(kFirstDeadEnds) {
  if (presolved_.system.empty) return;
  order_ = order_by_rows(presolved_);
  stack_.push_back({presolved_.system.box, -1, 0, true});
}

Vector Descent::last() const {
  Vector result;
  for (size_t k = 0; k < order_.size() && !values_.empty(); ++k) {
    result.push_back(presolved_.images[order_[k]].offset + values_[order_[k]]);
  }
  return result;
}

std::vector<Vector> Descent::next(size_t most) {
  while (found_.size() < most && !stack_.empty() && dead_ends_left_ > 0) {
    poll_interrupt();
    // The branch stays on the stack while it is narrowed, so that the search can go on after an interrupt.
    Branch& branch = stack_.back();
    Box& box = branch.box;
    int changed = std::exchange(branch.changed, -1);
    if (!propagator_.narrow(box, changed)) {
      stack_.pop_back();
      if (!stack_.empty()) stack_.back().after_point = false;
      --dead_ends_left_;
      continue;
    }
    while (branch.fixed < order_.size() && box[order_[branch.fixed]].is_single()) ++branch.fixed;
    if (branch.fixed == order_.size()) {
      values_.clear();
      for (const Range& range : box) values_.push_back(*range.low);
      stack_.pop_back();
      dead_ends_left_ = std::min(kFirstDeadEnds, dead_ends_left_ + kDeadEndsPerPoint);
      found_.push_back(map_(values_));
      continue;
    }
    // After a dead end the range is halved, so that a long stretch without points is refuted in a few steps.
    int variable = branch.changed = order_[branch.fixed];
    Range& range = box[variable];
    Integer middle = branch.after_point ? *range.low : floor_divide(*range.low + *range.high, 2);
    Branch lower = branch;
    lower.box[variable].high = middle;
    range.low = middle + 1;
    branch.after_point = lower.after_point = true;
    stack_.push_back(std::move(lower));
  }
  return std::exchange(found_, {});
}

}  // namespace toric::recursion
