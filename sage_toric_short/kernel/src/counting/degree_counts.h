// The lattice points of half-open simplices, summed directly: the cone over each has the series of its parallelepiped's
// points by degree, over the product of the 1 - t^degree of its generators.
#pragma once

#include <map>

#include "planner/stream.h"
#include "triangulation/parallelepiped.h"

namespace toric {

// The steps to sum a simplex directly, if that is cheaper than its cones and its degrees add up to no more; else 0.
int64_t direct_steps(const Simplex& simplex, const Appetite& appetite, int64_t most_degree);

class DegreeCounts {
 public:
  // It finds the numbers of points in the dilations of the polytope by first, ..., first + length - 1.
  DegreeCounts(int64_t first, int64_t length) : first_(first), length_(length) {}

  void add(const Simplex& simplex, int64_t begin, int64_t end);
  // Empty if nothing was added.
  Vector counts();

 private:
  void fold();

  int64_t first_, length_;
  Integer factor_;
  Vector counts_;
  std::map<std::vector<int64_t>, std::vector<uint64_t>> numerators_;  // by the sorted degrees
  size_t entries_ = 0;
  std::vector<int64_t> degrees_, last_degrees_;
  uint64_t* last_numerator_ = nullptr;
  Parallelepiped points_;
};

}  // namespace toric
