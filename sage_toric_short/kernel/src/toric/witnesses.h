// Why a lattice vector is not in a basis. The lattice is that of the vectors v = B z.
#pragma once

#include <optional>

#include "arithmetic/matrix.h"

namespace toric {

// For each coordinate of v: whether it is at least 1, or else at most 0.
using Support = std::vector<bool>;

// Sets of z are given by rows (b, a) that mean b + a z >= 0.
class WitnessRule {
 public:
  virtual ~WitnessRule() = default;

  // A witness against z that rules out as much else as it can; none if z is in the basis.
  virtual std::optional<Vector> strongest_witness(const Support& support, const Vector& z) const = 0;

  // Systems in (z, y), one of which holds exactly when y is a witness against z.
  virtual std::vector<Matrix> witness_systems(const Support& support) const = 0;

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
