// The images of one vertex under the symmetries, and the forms along which its own cones give their values.
//
// A vertex's value is homogeneous of degree 0 in the generic form. So if that form is an eigenvector, modulo the prime,
// of one symmetry, the rotation, then the vertices in a cycle of the rotation all have one value.
#pragma once

#include <unordered_map>

#include "support/task_pool.h"
#include "symmetry/symmetries.h"

namespace toric {

// Vertices, each known by its tight rows, in the order in which a search by breadth reaches them. That order decides
// what a unit of work contributes, so it is part of the checkpoint's format.
class VertexImages {
 public:
  // Begins the orbit of a vertex, unless it is known.
  bool add(RowSet vertex) { return add(vertex, -1, 0); }
  // Returns whether the orbits are whole.
  bool close(const std::vector<Permutation>& generators, Clock::time_point deadline = Clock::time_point::max());

  size_t size() const { return vertices_.size(); }
  RowSet operator[](size_t number) const { return vertices_[number].rows; }
  int number_of(RowSet vertex) const;
  // A symmetry that takes the first vertex of its orbit there.
  Permutation path_to(int number, const std::vector<Permutation>& generators) const;

 private:
  struct Vertex {
    RowSet rows;
    int parent, generator;
  };
  struct Hash {
    size_t operator()(RowSet rows) const { return (uint64_t(rows) + 0x9e3779b97f4a7c15 * uint64_t(rows >> 64)); }
  };

  bool add(RowSet vertex, int parent, int generator);

  std::vector<Vertex> vertices_;
  std::unordered_map<RowSet, int, Hash> numbers_;
  size_t closed_ = 0;
};

// The coefficients of the rows in a random eigenvector of the rotation. Its eigenvalue has this order.
int eigenvalue_order(const Permutation& rotation, uint64_t root_orders);
std::vector<Residue> eigenvector(const Permutation& rotation, const PrimeField& field, uint64_t root_orders,
                                 int attempt);

struct Orbit {
  // One vertex for each cycle of the rotation, and that cycle's length.
  struct Member {
    Permutation symmetry;
    int64_t weight;
  };

  Orbit(const Matrix& rows, const std::vector<Permutation>& generators, const Permutation& rotation, RowSet vertex);

  // For each member, the affine form, with its constant last, that gives its value at the first vertex.
  std::vector<std::vector<Residue>> forms(const PrimeField& field, uint64_t root_orders, int attempt) const;

  const Matrix& rows;
  const Permutation& rotation;
  std::vector<Member> members;
};

}  // namespace toric
