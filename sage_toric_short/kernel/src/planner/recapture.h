// The size of a job by capture and recapture: the chance that a random part is done already is the share that is done.
// Samples of a tree's size have a heavy tail, and these have none.
#pragma once

#include "planner/job.h"

namespace toric {

class Recapture {
 public:
  // Of probes that were drawn when so much effort was done.
  void add(const std::vector<Probe>& probes, double effort) {
    for (const Probe& probe : probes) {
      ++probes_, all_ += probe.effort, exposed_ += probe.effort * effort;
      if (probe.is_done) done_ += probe.effort;
    }
  }
  // The relative error is about 1 over the root of this.
  double hits() const { return probes_ ? done_ * probes_ / all_ : 0; }
  // Another guess at it counts as one hit.
  double whole_effort(double guess) const {
    return probes_ ? (exposed_ * probes_ / all_ + guess) / (hits() + 1) : guess;
  }

 private:
  double probes_ = 0, all_ = 0, done_ = 0, exposed_ = 0;
};

}  // namespace toric
