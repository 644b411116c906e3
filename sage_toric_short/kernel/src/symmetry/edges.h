// The edges of a vertex's cone. A walk over its bases and the double description method take turns, since either can be
// the quicker by far: the first where the edges are many, the second where they are few and the bases many.
#pragma once

#include <set>

#include "cones/walk.h"
#include "polyhedra/double_description.h"
#include "symmetry/symmetries.h"

namespace toric {

class EdgeSearch {
 public:
  // The rows that are tight at the vertex; at most kMostSymmetricRows.
  explicit EdgeSearch(Matrix tight_rows);

  // Works until the deadline, and then returns the directions of the edges if it has them all.
  std::optional<Matrix> advance(Clock::time_point deadline);
  // Whether there are more than it may keep.
  bool has_too_many() const { return size_t(edges_.rows()) > kMostEdges; }

 private:
  // Either method keeps about 300 bytes for each, in dimension 30.
  static constexpr size_t kMostEdges = 300'000;

  void walk_on();
  void keep_edges(const Tableau& tableau);

  Matrix rows_;
  BasisTree tree_;
  std::vector<Basis> unvisited_;
  std::set<RowSet> known_;  // each edge by the rows that grow along it
  Matrix edges_;
  double effort_ = 0;
  std::optional<DoubleDescription> description_;
};

}  // namespace toric
