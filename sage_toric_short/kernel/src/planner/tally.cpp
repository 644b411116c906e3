#include "planner/tally.h"

namespace toric {

Slice TallyJob::run(std::vector<Data> units, int threads, Clock::time_point deadline) const {
  struct alignas(64) Share {
    std::unique_ptr<Accumulator> accumulator;
    double effort = 0;
  };
  std::vector<Share> shares(threads);
  Slice slice;
  slice.rest = TaskPool<Data>::run(std::move(units), threads, deadline,
                                   [&](int thread, const Data& unit, const ShouldYield& should_yield) {
                                     Share& own = shares[thread];
                                     if (!own.accumulator) own.accumulator = tally_->accumulator();
                                     return feed(unit, *own.accumulator, own.effort, should_yield);
                                   });
  for (Share& share : shares) {
    if (share.accumulator) add(slice.totals, share.accumulator->totals());
    slice.effort += share.effort;
  }
  return slice;
}

}  // namespace toric
