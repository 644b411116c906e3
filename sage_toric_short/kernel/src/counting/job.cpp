#include "counting/job.h"

#include <memory>

#include "counting/count_accumulator.h"
#include "counting/dilation_accumulator.h"

namespace toric {
namespace {

// A cone of index D costs D characters, most of them cheap, where decomposing it further costs many cones.
constexpr int kLargestLeafIndex = 40;

template <class Accumulator>
Slice run_with(const Job& job, std::vector<WorkUnit> units, int threads, Clock::time_point deadline) {
  struct Counted : Accumulator {
    using Accumulator::Accumulator;
    void add(const Cone& cone) { Accumulator::add(cone), ++cones; }
    int64_t cones = 0;
  };
  auto parts = job.stream.accumulate(units, threads, deadline, [&] { return std::make_unique<Counted>(job); });
  Slice slice{{}, std::move(units)};
  for (auto& part : parts) {
    add_totals(slice.totals, part->totals(), job.primes);
    slice.cones += part->cones;
  }
  return slice;
}

}  // namespace

Job::Job(Matrix inequalities, Tableau feasible, PrimeFields fields, Vector generic, int64_t most)
    : primes(std::move(fields)),
      form(std::move(generic)),
      most_residues(most),
      stream(std::move(inequalities), std::move(feasible),
             {kLargestLeafIndex, RowGroup::kLargestIndex, primes.root_orders}) {}

Slice Job::run(std::vector<WorkUnit> units, int threads, Clock::time_point deadline) const {
  auto run_all = most_residues ? run_with<DilationAccumulator> : run_with<CountAccumulator>;
  return run_all(*this, std::move(units), threads, deadline);
}

}  // namespace toric
