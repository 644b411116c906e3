// The lattice points of a half-open simplex's fundamental parallelepiped. They are a group, with `index` elements.
#pragma once

#include "triangulation/simplex.h"

namespace toric {

// A point is the sum of the generators times (entry + is_open) / index, with entries in [0, index). The points are
// numbered in a way that depends on the simplex alone, and not on how the walk came to it.
class Parallelepiped {
 public:
  static constexpr int64_t kLargestIndex = INT32_MAX, kLargestDegree = 1 << 24;

  // The degrees of the generators must add up to at most kLargestDegree.
  void assign(const Simplex& simplex);

  // Adds 1 to counts[degree] for each of the points with numbers in [begin, end).
  void count_by_degree(int64_t begin, int64_t end, uint64_t* counts);

 private:
  // Each point is, in one way, the corner plus multiples of the steps that are below their orders.
  int32_t* step(size_t s) { return entries_.data() + s * size_; }
  int32_t degree_of(const int32_t* entries, int64_t sum = 0) const;
  void add_multiple(int32_t* target, int64_t times, const int32_t* source) const;
  void find_steps(const Simplex& simplex);
  void tabulate_block();
  void translate(int first, int count, const int32_t* shift, int32_t* entries, int32_t* degrees) const;

  int size_ = 0;
  int32_t index_ = 1;
  uint64_t reciprocal_ = 0;  // of an index below 2^15
  int64_t open_degrees_ = 0;
  std::vector<int> order_;  // the generators, by their numbers in the hull
  std::vector<int32_t> degrees_, corner_, shift_, entries_, rows_;
  std::vector<int32_t> orders_;  // of the steps

  // The first points, by generator and then by point: all that the first `whole_steps_` steps reach, and some
  // multiples of the next. The other points are translates of these.
  int block_ = 0, stride_ = 0, whole_ = 1;
  size_t whole_steps_ = 0;
  std::vector<int32_t> block_entries_, block_degrees_, moved_degrees_;
};

}  // namespace toric
