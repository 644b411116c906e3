// Bounds, step by step, on the number of states that are reached and on the size of their counts.
#pragma once

#include "recursion/model.h"
#include "recursion/step.h"

namespace toric::recursion {

class Growth {
 public:
  explicit Growth(const Model& model) : model_(model), chain_ends_(model.most.size()) {}
  // Fills in the bounds of the next step, with `words` in bits. `plain` names the variable that each coordinate is.
  void bound(Step& step, const std::vector<int>& plain);

 private:
  double chain_share(const Layer& layer, const std::vector<int>& plain) const;
  double extend_chain(int variable);

  const Model& model_;
  double states_ = 1;
  // Two bounds on the logarithm of the number of ways so far: by the values of each variable, and by chains.
  double bits_ = 0, chain_bits_ = 0;
  std::vector<int> chain_ends_;  // the length of the chain that a variable ends; negative if it falls
};

}  // namespace toric::recursion
