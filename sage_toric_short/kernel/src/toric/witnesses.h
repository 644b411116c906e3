// Why a lattice vector is not in a basis. The lattice is that of the vectors v = B z.
#pragma once

#include <optional>

#include "arithmetic/matrix.h"

namespace toric {

// For each coordinate of v: whether it is at least 1, or else at most 0.
using Support = std::vector<bool>;

// Rows (b, a) in (z, y), each meaning b + a (z, y) >= 0, under which y is a witness against z.
struct WitnessSystem {
  Matrix rows;
  // Along a long family of z, the witnesses may move with it: y = slope z + c for one c.
  int slope;
};

class WitnessRule {
 public:
  virtual ~WitnessRule() = default;

  // One of them holds exactly when y is a witness against z.
  virtual std::vector<WitnessSystem> witness_systems(const Support& support) const = 0;

  // The same without the rows that only break a symmetry among the witnesses.
  virtual std::vector<WitnessSystem> widest_systems(const Support& support) const { return witness_systems(support); }

  // A witness that rules out all that y does, and as much else as it can.
  virtual Vector strengthened(const Vector& y) const = 0;

  // If the lattice vector w rules out v: a region of z, around that of v, that it rules out too.
  virtual std::optional<Matrix> ruled_out(const Support& support, const Vector& v, const Vector& w) const = 0;
};

// The z that are positive in a total order, as disjoint systems.
std::vector<Matrix> positive_pieces(const Matrix& order);

// The row (constant, factor * form).
Vector affine_row(Integer constant, int factor, const Integer* form, int size);
// The row (constant, z_factor * form, y_factor * form).
Vector paired_row(Integer constant, int z_factor, int y_factor, const Integer* form, int size);

// The 1-norm of B z, which is linear where the signs are fixed.
Vector norm_form(const Matrix& basis, const Support& support);

}  // namespace toric
