// The size of a job from all the samples of what was left of it, for a progress bar. The scheduler forgets samples
// quickly, so that a freak one does not starve an engine; a bar would jump with that.
#pragma once

#include <algorithm>

namespace toric {

class SteadyMean {
 public:
  // A sample errs in proportion to what is left. Its weight goes by earlier samples alone, or the mean would be low.
  void add(double done, double rest, double guess) {
    double left = std::max(whole_effort(guess) - done, done / 10);
    sum_ += (done + rest) / left, weight_ += 1 / left;
  }
  double whole_effort(double guess) const { return weight_ ? sum_ / weight_ : guess; }

 private:
  double sum_ = 0, weight_ = 0;
};

}  // namespace toric
