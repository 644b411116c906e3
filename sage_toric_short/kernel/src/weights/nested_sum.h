// A sum over a polytope as nested sums, one variable at a time, by Faulhaber's formula.
//
// A variable whose coefficients are all 0, 1 or -1 runs from the greatest of some affine forms to the least of others.
// Each pair of them is in force on a polytope in the other variables, over which the inner sum is a polynomial.
#pragma once

#include "weights/power_forms.h"

namespace toric {

class Faulhaber;

class NestedSum {
 public:
  // None if no variable can go first in some part, or if the parts or their polynomials are too large.
  static std::optional<NestedSum> of(const Matrix& inequalities, const Matrix& letters,
                                     const std::vector<Polynomial>& polynomials);

  // For each polynomial.
  std::vector<Residue> values(const PrimeField& field) const;
  // Of that call, in nominal seconds.
  double effort() const;
  int parts() const { return parts_; }

  // The room of a dense polynomial: each exponent is below its extent, and the first varies fastest.
  struct Shape {
    std::vector<int> extents;
    int degree = 0;
    double size() const;
  };

 private:
  struct Region {
    Shape shape;
    int variable = -1;          // the one that is summed; none in a point
    Vector low, beyond;         // the range of its parent's variable, in which it is in force
    std::vector<Region> parts;  // which are disjoint
  };

  bool plan(Region& region, const Matrix& rows);
  Residue value(const Region& region, const std::vector<Residue>& coefficients, const Faulhaber& formula) const;

  // A letter that is no coordinate is a further variable at first. The last is put in first.
  std::vector<Vector> forms_;
  std::vector<Shape> shapes_;  // before each of these steps
  std::vector<std::vector<std::pair<size_t, Integer>>> terms_;
  Region whole_;
  int parts_ = 0, programs_ = 0, width_ = 0;
  double products_ = 0;
};

}  // namespace toric
