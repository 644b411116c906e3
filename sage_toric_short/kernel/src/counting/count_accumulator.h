// The sum of the cones' constant terms: the number of lattice points.
#pragma once

#include "cones/unimodular_walk.h"
#include "counting/degree_counts.h"
#include "counting/modular_tally.h"
#include "counting/todd_batch.h"

namespace toric {

class CountAccumulator final : public ModularAccumulator, EdgeFollower {
 public:
  using ModularAccumulator::ModularAccumulator;

  void add(const Cone& cone) override;
  void add(const Simplex& simplex, int64_t begin, int64_t end) override { direct_.add(simplex, begin, end); }
  EdgeFollower* follower() override { return has_copies() ? nullptr : this; }
  Totals totals() override;

 private:
  void start(const Cone& root) override;
  void follow(const EdgeStep& step) override;
  void add_reached(size_t depth) override;
  void prepare();
  void read_slopes(const PrimeField& field, Residue* slopes) const;
  void add_untwisted();

  DegreeCounts direct_{1, 1};
  // The primes are often fewer than the lanes, so the part with no root of unity waits for further cones.
  std::vector<ToddSeries> series_;
  std::vector<ToddBatch> batches_;
  std::vector<Residue> slopes_;
  std::vector<Residue> path_;  // by the depth and the prime: the slopes of the rays and of the vertex
};

}  // namespace toric
