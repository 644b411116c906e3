// Brion's theorem as a stream: the signed cones of all vertices.
#pragma once

#include <set>

#include "cones/sink.h"
#include "cones/unimodular_walk.h"

namespace toric {

class ConeStream : public Stream {
 public:
  // The system must be pointed, and `feasible` a basis of it.
  ConeStream(Matrix inequalities, Tableau feasible, StrictRows strict = {});
  // For the points of a polytope of full dimension that are on none of the strict rows.
  static std::shared_ptr<ConeStream> half_open(Matrix facets, const Matrix& strict);
  static std::shared_ptr<ConeStream> restored(const Data& fields, int dimension, bool is_bounded = true);

  Data fields() const override;
  Data whole() const override { return basis_unit(tree_.root()); }
  std::vector<Data> feed(const Data& unit, const Appetite& appetite, Visitor& visitor, double& effort,
                         const ShouldYield& should_yield) const override;
  double sample(const Data& unit, const Appetite& appetite, WordStream& random) const override;
  std::vector<Probe> probe(const std::vector<Data>& units, double effort, const Appetite& appetite,
                           WordStream& random) const override;

 private:
  int dimension() const { return inequalities_.columns() - 1; }
  std::function<double(const Tableau&)> basis_cost(const Appetite& appetite, WordStream& random) const;

  Matrix inequalities_;
  BasisTree tree_;
  StrictRows strict_;
  std::optional<UnimodularWalk> unimodular_;
};

// The first vertices suggest the primes of a series. All the vertices then prove them enough, or the work is done
// again.
constexpr int64_t kPeriodProbes = 2000;

// The denominators of the vertices of the first bases.
std::set<Integer> some_periods(const Tableau& feasible, int64_t most_bases);

}  // namespace toric
