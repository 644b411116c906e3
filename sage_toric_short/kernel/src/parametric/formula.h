// Polynomials in some variables and in floors of affine forms of them.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>

#include "arithmetic/rational.h"
#include "parametric/monomials.h"

namespace toric {

using Floor = Vector;               // (m, c0, c1, ...) is the floor of (c0 + c1 q1 + ...) / m
using Floors = std::vector<Floor>;  // a sorted product

// The point is (1, q).
inline Integer floor_at(const Floor& floor, const Vector& point) {
  return floor_divide(dot(floor.data() + 1, point.data(), int(point.size())), floor[0]);
}

// sign * floor + affine. With the sign 0 there is no floor.
struct FloorForm {
  int sign = 0;
  Floor floor;
  Vector affine;
};
// Floors that differ by a sign and an integral form get the same, short one.
FloorForm normalized(const Floor& floor);

// A term's degree, in which each floor counts 1, never exceeds that of the monomials. Nor does its degree in a
// variable, in which the floors that have the variable count, exceed the cap.
struct Formula {
  explicit Formula(std::shared_ptr<const Monomials> monomials) : monomials(std::move(monomials)) {}

  int variables() const { return monomials->variables(); }
  bool has_floors() const { return !terms.empty() && !terms.rbegin()->first.empty(); }
  size_t size() const;
  std::set<Floor> floors() const;
  Rational value(const Vector& point) const;

  // Drops the zeros, and cancels the denominator.
  void reduce();
  // With each floor replaced by a form, over `scale`.
  Formula rewritten(const std::function<FloorForm(const Floor&)>& replacement, const Integer& scale = 1) const;
  // In other variables v, where `forms` takes (1, v) to a multiple of (1, q); and times the indicator of the v at which
  // the numerator of each of the `congruences` is divisible.
  Formula substituted(const Matrix& forms, const Floors& congruences = {}) const;
  // The polynomial that it is on the residue class of a point.
  Formula constituent(const Vector& point) const;

  std::shared_ptr<const Monomials> monomials;
  std::map<Floors, Vector> terms;
  Integer denominator = 1;
};

// There must be a summand. The result is reduced.
Formula combination(const std::vector<std::pair<Rational, const Formula*>>& summands);

// There must be a factor. The result is reduced.
Formula product(const std::vector<const Formula*>& factors);

// A polynomial that has these values at different points (1, q), and a degree below their number.
Formula interpolated(int variables, const std::vector<Vector>& points, const Vector& values);

// The same on the lattice points of a polyhedron, without the floors that have one value there.
Formula without_constant_floors(Formula formula, const Matrix& domain);

// As Sage and isl read it, or in LaTeX.
std::string text_of(const Formula& formula, const std::vector<std::string>& names, bool latex);
// The same, bracketed so that few of the sums have many floors: for each sum, isl's reader searches the lattice in as
// many dimensions as it has floors.
std::string nested_text_of(const Formula& formula, const std::vector<std::string>& names);

}  // namespace toric
