// A recursion, laid out before it starts: its states, the steps between them, and bounds on its time and memory.
//
// The variables are placed one at a time. A row is open while only some of its variables are placed, and a state
// holds what the later variables need to know: enough coordinates to give the partial sum of every open row.
#pragma once

#include "recursion/model.h"
#include "recursion/step.h"

namespace toric::recursion {

struct Plan {
  // None if some state has no key in a word. The order may hold other variables besides the model's.
  static std::optional<Plan> of(const Model& model, const std::vector<int>& order);

  // Nominal seconds from this step on; infinite if a table would need more than so many bytes.
  double seconds(double memory, size_t first = 0) const;
  double states() const;
  // Tells apart plans whose tables, after so many steps, do not mean the same.
  uint64_t fingerprint(size_t done) const;

  std::vector<Step> steps;
  int digit_bits = 0;  // of the counts in its tables
  bool empty = false;  // it has been found that there is no point
};

}  // namespace toric::recursion
