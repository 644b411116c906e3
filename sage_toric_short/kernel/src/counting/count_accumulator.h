// The sum of the cones' constant terms: the number of lattice points.
#pragma once

#include "counting/degree_counts.h"
#include "counting/modular_tally.h"
#include "counting/todd_batch.h"

namespace toric {

class CountAccumulator : public ModularAccumulator {
 public:
  using ModularAccumulator::ModularAccumulator;

  void add(const Cone& cone) override;
  void add(const Simplex& simplex, int64_t begin, int64_t end) override { direct_.add(simplex, begin, end); }
  Totals totals() override;

 private:
  void prepare();
  void add_untwisted();

  DegreeCounts direct_{1, 1};
  // The primes are often fewer than the lanes, so the part with no root of unity waits for further cones.
  std::vector<ToddSeries> series_;
  std::vector<ToddBatch> batches_;
  std::vector<Residue> slopes_;
};

}  // namespace toric
