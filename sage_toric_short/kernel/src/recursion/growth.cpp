#include "recursion/growth.h"

#include <cmath>

namespace toric::recursion {

// A bound on the share of the next box in which the coordinates that form chains x <= y <= ... are in order.
double Growth::chain_share(const Layer& layer, const std::vector<int>& plain) const {
  int dimension = int(plain.size());
  int next[kKeyBits];
  uint64_t has_earlier = 0;
  for (int k = 0; k < dimension; ++k) {
    next[k] = -1;
    if (plain[k] < 0) continue;
    for (int variable : model_.above[plain[k]]) {
      int later = int(std::find(plain.begin(), plain.end(), variable) - plain.begin());
      if (next[k] < 0 && later < dimension && !(has_earlier >> later & 1))
        next[k] = later, has_earlier |= 1ull << later;
    }
  }
  double share = 1;
  for (int head = 0; head < dimension; ++head) {
    if (has_earlier >> head & 1 || next[head] < 0) continue;
    double values = 0, ordered = 1, all = 1, members = 0;
    for (int k = head; k >= 0; k = next[k]) values = std::max(values, double(model_.most[plain[k]] + 1));
    for (int k = head; k >= 0; k = next[k], ++members) {
      ordered *= (values + members) / (members + 1), all *= double(layer.sizes[k]);
    }
    share *= std::min(1.0, ordered / all);
  }
  return share;
}

// Returns the factor by which the variable multiplies the number of monotone sequences that the chains can be.
double Growth::extend_chain(int variable) {
  int best = -1, best_length = 0;
  for (int sign : {1, -1}) {
    for (int other : (sign > 0 ? model_.below : model_.above)[variable]) {
      int length = chain_ends_[other] == 1 ? 1 : sign * chain_ends_[other];
      if (model_.most[other] == model_.most[variable] && length > std::abs(best_length))
        best = other, best_length = sign * length;
    }
  }
  if (best >= 0) chain_ends_[best] = 0;
  chain_ends_[variable] = best_length + (best_length < 0 ? -1 : 1);
  return double(model_.most[variable]) / std::abs(chain_ends_[variable]) + 1;
}

void Growth::bound(Step& step, const std::vector<int>& plain) {
  int before = step.from.dimension(), after = step.to.dimension(), x = before + 1;
  step.from.states = states_;
  // For one value of x, the states that merge differ only in the coordinates that none continues.
  double values = step.kind == Step::kSingle ? 1 : double(step.most + 1), merged = double(step.most + 1);
  uint64_t continued = 0;
  for (int k = 0; k < after; ++k) {
    if (int parent = step.from.sole_coordinate(step.coordinates[k]); parent >= 0) continued |= 1ull << parent;
    if (int64_t slope = step.coordinates[k][x])
      values = std::min(values, double((step.to.sizes[k] - 1) / std::abs(slope) + 1));
  }
  for (int k = 0; k < before; ++k) merged *= continued >> k & 1 ? 1 : double(step.from.sizes[k]);
  merged = std::min(merged, double(step.from.cells) * (step.kind == Step::kIdle ? values : 1));
  step.gain_bits = std::ilogb(merged) + 1;
  bits_ += std::log2(values), chain_bits_ += std::log2(extend_chain(step.variable));
  step.words = std::min({bits_, chain_bits_, model_.count_bits});
  states_ = step.to.states = std::min(step.from.states * (step.kind == Step::kRun ? values : 1),
                                      double(step.to.cells) * chain_share(step.to, plain));
}

}  // namespace toric::recursion
