// The end of every stream of cones: decomposes each, and hands the leaves to a visitor until it is time to stop.
#pragma once

#include "cones/decomposition.h"
#include "cones/walk.h"
#include "planner/stream.h"

namespace toric {

// The units ("basis", rows), a subtree of a walk; and ("cone", sign, index, adjugate, origin, heights, their
// denominator, period, rays, leanings), one cone to decompose.
inline Data basis_unit(const Basis& basis) { return Data::of("basis", basis); }
Data cone_unit(const Cone& cone);
Cone cone_in(const Data& unit, int dimension);

class ConeSink {
 public:
  ConeSink(const Appetite& appetite, Visitor& visitor, double& effort, const ShouldYield& should_yield);

  const LeafIndices& leaves() const { return leaves_; }
  // Returns whether to go on. From then on, cones are only kept. The cone is used up.
  bool add(Cone& cone);
  // The cones that were kept, and then these subtrees: the largest parts come last.
  std::vector<Data> rest(const std::vector<Basis>& subtrees = {}) const;

 private:
  LeafIndices leaves_;
  Decomposer decomposer_;
  std::function<bool(const Cone&)> visit_;
  std::vector<Cone> kept_;
  bool going_on_ = true;
};

}  // namespace toric
