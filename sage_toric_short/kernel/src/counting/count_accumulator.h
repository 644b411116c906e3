// The sum of the cones' constant terms: the number of lattice points.
#pragma once

#include "counting/cone_values.h"
#include "counting/job.h"

namespace toric {

class CountAccumulator {
 public:
  explicit CountAccumulator(const Job& job);

  void add(const Cone& cone);
  Totals totals();

 private:
  const Job& job_;
  std::vector<ToddSeries> series_;
  std::vector<ToddBatch> batches_;
  std::vector<FractionSum> sums_;
  SpecializedCone specialized_;
};

}  // namespace toric
