// v is in the Graver basis unless it is a sum of two nonzero lattice vectors of its orthant. A witness is the shorter.
#pragma once

#include "toric/witnesses.h"

namespace toric {

class GraverRule : public WitnessRule {
 public:
  explicit GraverRule(const Matrix& basis) : basis_(basis) {}

  Vector strengthened(const Vector& y) const override;
  std::vector<WitnessSystem> witness_systems(const Support& support) const override;
  std::vector<WitnessSystem> widest_systems(const Support& support) const override;
  std::optional<Matrix> ruled_out(const Support& support, const Vector& v, const Vector& w) const override;

 private:
  Matrix basis_;
};

}  // namespace toric
