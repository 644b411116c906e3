// The lattice points of a polytope, lazily, by Lenstra's method: slice along a direction in which it is thin.
#pragma once

#include "arithmetic/modular.h"
#include "polyhedra/polyhedron.h"

namespace toric {

// The points first + k step, for 0 <= k < length.
struct Run {
  Vector first, step;
  Integer length;

  Vector point(const Integer& k) const {
    Vector result = first;
    add_multiple(result, k, step);
    return result;
  }
};

// Reduces the lattice under the norm in which every slack has the same range. Up to a factor that depends on the
// dimension and the number of rows, the polytope is a ball in that norm; so it is thinnest in the last coordinate.
void make_round(Polyhedron& polytope, const std::vector<int64_t>& slack_bits);

// Slices are taken from the middle outwards. A polytope that is wide in every direction has a point in its middle
// slices, so in fixed dimension the first run costs polynomial time.
class PointSearch {
 public:
  // The polyhedron must be bounded.
  explicit PointSearch(Polyhedron polytope) : unopened_(std::move(polytope)) {}

  // None at the end, and also once `slices()` has reached the limit.
  std::optional<Run> next(int64_t slice_limit = INT64_MAX);
  bool finished() const { return !unopened_ && stack_.empty(); }
  int64_t slices() const { return slices_; }
  // Disjoint polytopes that hold the points not yet given.
  std::vector<Polyhedron> rest() const;

  // Knuth's estimate of the number of slices, from one random path.
  static double sample_slices(Polyhedron polytope, WordStream& random);

 private:
  // A polytope, and the values of its last coordinate that are left: [low, below] and [above, high].
  struct Slicing {
    Polyhedron polytope;
    Integer low, below, above, high;
  };

  std::optional<Run> open(Polyhedron polytope);

  std::optional<Polyhedron> unopened_;
  std::vector<Slicing> stack_;
  int64_t slices_ = 0;
};

// All the runs of a polytope; none if there are more, or if finding them takes more slices.
std::optional<std::vector<Run>> list_runs(const Polyhedron& polytope, size_t most_runs, int64_t most_slices);

// A run of lattice points of any polyhedron, bounded or not.
std::optional<Run> find_run(Polyhedron polyhedron);

// One lattice point, away from the boundary where there is a choice.
std::optional<Vector> find_point(Polyhedron polyhedron);

}  // namespace toric
