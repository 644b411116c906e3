// Brion's theorem as a stream: the signed cones of all vertices, each seen once and then forgotten.
#pragma once

#include <set>
#include <variant>

#include "cones/decomposition.h"
#include "cones/walk.h"
#include "support/task_pool.h"

namespace toric {

// An independent part of the stream: a subtree of the walk, or one cone to decompose.
using WorkUnit = std::variant<Basis, Cone>;

class ConeStream {
 public:
  // The system must be pointed, and `feasible` a basis of it.
  ConeStream(Matrix inequalities, Tableau feasible, LeafIndices leaves)
      : inequalities_(std::move(inequalities)), tree_(std::move(feasible)), leaves_(leaves) {}

  const Matrix& inequalities() const { return inequalities_; }
  WorkUnit whole() const { return tree_.root(); }

  // Visits at least one cone of the unit, and returns what is left of it once `should_yield` holds.
  std::vector<WorkUnit> run(const WorkUnit& unit, const std::function<void(const Cone&)>& visit,
                            const ShouldYield& should_yield) const;

  // The denominators of the vertices of the first bases.
  std::set<Integer> some_periods(int64_t most_bases) const;

  // Feeds the units' cones to the `add` of one of the accumulators, of which each thread makes its own. The units
  // are replaced by what is left of them at the deadline.
  template <class Make>
  auto accumulate(std::vector<WorkUnit>& units, int threads, Clock::time_point deadline, Make make) const {
    std::vector<decltype(make())> accumulators(threads);
    units = TaskPool<WorkUnit>::run(std::move(units), threads, deadline,
                                    [&](int thread, const WorkUnit& unit, const ShouldYield& should_yield) {
                                      auto& own = accumulators[thread];
                                      if (!own) own = make();
                                      return run(unit, [&](const Cone& cone) { own->add(cone); }, should_yield);
                                    });
    accumulators.erase(std::remove(accumulators.begin(), accumulators.end(), nullptr), accumulators.end());
    return accumulators;
  }

 private:
  Matrix inequalities_;
  BasisTree tree_;
  LeafIndices leaves_;
};

}  // namespace toric
