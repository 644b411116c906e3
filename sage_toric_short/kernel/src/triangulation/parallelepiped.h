// The lattice points of a half-open simplex's fundamental parallelepiped. They are a group, with `index` elements.
#pragma once

#include "triangulation/simplex.h"

namespace toric {

// A point is the sum of the generators times (entry + is_open) / index, with entries in [0, index). The points are
// numbered in a way that depends on the simplex alone, and not on how the walk came to it.
class Parallelepiped {
 public:
  static constexpr int64_t kLargestIndex = INT32_MAX;

  // The degrees of the generators must add up to less than 2^31.
  void assign(const Simplex& simplex);

  // Adds 1 to counts[degree] for each of the points with numbers in [begin, end).
  void count_by_degree(int64_t begin, int64_t end, uint64_t* counts);

 private:
  // Each point is, in one way, the corner plus multiples of the steps that are below their orders.
  struct Step {
    int32_t order, degree;
  };

  int32_t* step(size_t s) { return &entries_[s * size_]; }
  int32_t degree_of(const int32_t* entries, int64_t sum) const;
  void add_multiple(int32_t* target, int64_t times, const int32_t* source) const;
  void find_steps(const Simplex& simplex);
  void count_along(int64_t length, uint64_t* counts);

  int size_ = 0;
  int32_t index_ = 1;
  int64_t open_degrees_ = 0;
  std::vector<int> order_;  // the generators, by their numbers in the hull
  std::vector<int32_t> degrees_, corner_, point_, entries_, rows_, lanes_, leap_;
  std::vector<Step> steps_;  // the longest first
};

}  // namespace toric
