// A half-open simplex of a triangulation, as a view of the table in which the walk found it.
#pragma once

#include <functional>

#include "cones/cone.h"

namespace toric {

// The polyhedron is origin + factor * (the hull of the generators).
struct Hull {
  Matrix generators;  // (q, q v) for a point, and (0, r) for a ray
  Vector origin;
  Integer factor = 1;
};

// It is the cone over `size()` generators, without the facets that a generic point of the first simplex is beyond.
// So the simplices are disjoint.
class Simplex {
 public:
  // From a Tableau; or from entries of 32 bits, at table[j * stride + k]: the unit vectors, and then that point.
  Simplex(const Hull& hull, const int* points, const Tableau& tableau)
      : hull_(hull), points_(points), index_(tableau.denominator()), tableau_(&tableau) {}
  Simplex(const Hull& hull, const int* points, int64_t index, const int32_t* table, size_t stride)
      : hull_(hull), points_(points), index_(index), table_(table), stride_(stride) {}

  const Hull& hull() const { return hull_; }
  int size() const { return hull_.generators.columns(); }
  int point(int j) const { return points_[j]; }
  const Integer* generator(int j) const { return hull_.generators[points_[j]]; }
  // The determinant of the generators, up to sign.
  const Integer& index() const { return index_; }

  // The k-th unit vector is the sum over j of adjugate(k, j) generator(j), over the index.
  Integer adjugate(int k, int j) const {
    return table_ ? Integer(table_[j * stride_ + k]) : (*tableau_)[tableau_->coordinate_row(k)][j + 1];
  }
  // Whether the facet opposite to a generator is left out. The unit vectors perturb the generic point.
  bool is_open(int j) const {
    int sign = adjugate(size(), j).sign();
    for (int k = 0; !sign; ++k) sign = adjugate(k, j).sign();
    return sign < 0;
  }

  // Visits the tangent cones at its vertices, in the polyhedron's own place and size.
  void for_each_cone(int small_index, const std::function<void(Cone&)>& visit) const;

 private:
  const Hull& hull_;
  const int* points_;
  Integer index_;
  const Tableau* tableau_ = nullptr;
  const int32_t* table_ = nullptr;
  size_t stride_ = 0;
};

}  // namespace toric
