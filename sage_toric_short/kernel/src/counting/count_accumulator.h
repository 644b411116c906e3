// The sum of the cones' constant terms: the number of lattice points.
#pragma once

#include "counting/cone_values.h"
#include "counting/degree_counts.h"
#include "counting/modular_tally.h"

namespace toric {

class CountAccumulator : public Accumulator {
 public:
  explicit CountAccumulator(const ModularTally& tally) : tally_(tally) {}

  void add(const Cone& cone) override;
  void add(const Simplex& simplex, int64_t begin, int64_t end) override { direct_.add(simplex, begin, end); }
  Totals totals() override;

 private:
  void prepare();

  const ModularTally& tally_;
  DegreeCounts direct_{1, 1};
  std::vector<ToddSeries> series_;
  std::vector<ToddBatch> batches_;
  std::vector<FractionSum> sums_;
  SpecializedCone specialized_;
};

}  // namespace toric
