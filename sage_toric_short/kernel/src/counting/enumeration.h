// A shortcut for polytopes with few points: listing their runs, in turns with the sum over cones.
//
// It never gets more time than the cones have taken or are expected to take, and less the larger its own tree looks.
// Clocks and estimates decide only which of two exact methods finishes first.
#pragma once

#include "polyhedra/points.h"

namespace toric {

class Enumeration {
 public:
  // `basis` is any feasible basis of the polytope.
  Enumeration(Polyhedron polytope, const Tableau& basis);

  // Works for as long as is its due, but for a second at most. Returns the count once that is complete.
  std::optional<Integer> take_turn(double seconds_on_cones);

  // How long the cones should run before the next turn.
  double next_slice(double seconds_on_cones) const;

 private:
  double allowance(double seconds_on_cones) const;

  PointSearch search_;
  Integer count_;
  double expected_seconds_on_cones_, seconds_ = 0;
};

}  // namespace toric
