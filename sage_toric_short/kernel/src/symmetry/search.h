// One vertex of each orbit, by adjacency decomposition: the graph of a polytope is connected, so it is enough to follow
// the edges at those vertices.
#pragma once

#include "symmetry/edges.h"
#include "symmetry/orbit.h"

namespace toric {

class OrbitSearch {
 public:
  struct Vertex {
    Vector point;  // primitive, with the denominator first
    RowSet tight;
    int64_t orbit_size = 0;
    Matrix facets = {};  // of its cone
  };

  OrbitSearch(const Matrix& rows, std::vector<Permutation> generators, const Tableau& feasible);

  // Works until the deadline, and returns whether it has finished.
  bool advance(Clock::time_point deadline);

  const std::vector<Vertex>& representatives() const { return representatives_; }
  const std::vector<Permutation>& generators() const { return generators_; }
  size_t vertices_found() const { return images_.size(); }
  bool has_too_many_edges() const { return cone_ && cone_->has_too_many(); }
  // A number of bases that the vertices found so far surely have.
  double least_bases() const { return double(images_.size()) + further_bases_; }

 private:
  void reach(Vector point, const Vector& slacks);
  void follow(const Vector& edge);
  void begin_vertex();
  void end_vertex();

  Matrix rows_;
  std::vector<Permutation> generators_;
  VertexImages images_;
  std::vector<Vertex> representatives_;
  size_t in_whole_orbits_ = 0, done_ = 0;
  double further_bases_ = 0;

  // Of the representative in hand.
  Vector slacks_;
  std::optional<EdgeSearch> cone_;
  Matrix edges_;
  std::vector<RowSet> implied_;  // for each row, those that are tight on all the edges on which it is
};

}  // namespace toric
