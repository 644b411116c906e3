// The chamber complex of a family, one chamber at a time.
//
// A basis is feasible on a polyhedron of parameters, and a chamber is where the same bases are. Its formula holds on
// its closure. A point on a wall is given to the chamber that it enters when it moves towards one fixed, generic inner
// point; so the chambers are half-open, disjoint, and all of full dimension.
#pragma once

#include <deque>
#include <map>

#include "cones/walk.h"
#include "parametric/family.h"

namespace toric {

// A basis of one factor, for all parameters at once.
struct Vertex {
  int factor;
  Integer index;
  Matrix adjugate;         // its columns are the edges
  Matrix position;         // y, as forms in (1, q) over the denominator
  Integer denominator;     // the least one
  std::vector<int> walls;  // it is feasible where these are not negative
};

struct Chamber {
  std::vector<int> vertices, facets;  // both sorted
};

class ChamberComplex {
 public:
  // The family is the product of the factors, whose bases are walked apart.
  ChamberComplex(const Family& family, const std::vector<Family>& factors);

  // The number of the chamber that holds the lattice point (1, q), or -1. No other chamber is found.
  int find(const Vector& point);
  // The same among the chambers found so far.
  int recall(const Vector& point);
  // All the chambers, by crossing their facets.
  std::vector<int> list();
  // The facets of the union of the chambers, none of which is found.
  std::vector<int> support();

  const Chamber& chamber(int number) const { return chambers_.at(number); }
  const Vertex& vertex(int number) const { return vertices_[number]; }
  const Vector& wall(int number) const { return walls_[number]; }
  // Whether a chamber that has this wall for a facet holds the points on it.
  bool is_closed(int wall) const { return is_closed_[wall]; }

 private:
  int side(int wall, const Vector& point, const Vector& direction) const;
  void add_wall(Vector form, std::vector<int>& walls);
  int vertex_of(int factor, const Tableau& tableau);
  Matrix pointed_rows(const std::vector<int>& walls, std::vector<int>& columns) const;
  std::vector<int> facets_among(std::vector<int> walls) const;
  int entered(const Vector& point, const Vector& direction);

  const Family& family_;
  const std::vector<Family>& factors_;
  std::deque<Vector> walls_;
  std::vector<bool> is_closed_;
  std::deque<Vertex> vertices_;
  std::deque<Chamber> chambers_;
  std::map<Vector, int> wall_numbers_;
  std::map<std::vector<int>, int> vertex_numbers_, chamber_numbers_;
  int last_found_ = 0;
};

}  // namespace toric
