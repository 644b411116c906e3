// x^(v+) - x^(v-) is in the reduced Groebner basis unless another leading term divides its tail, or properly divides
// its head. A witness is a positive y with B y <= v-, or with B y <= v+ and less somewhere on the support.
#pragma once

#include "toric/witnesses.h"

namespace toric {

class GroebnerRule : public WitnessRule {
 public:
  // The rows of `order` are linear forms in z, compared lexicographically.
  GroebnerRule(const Matrix& basis, const Matrix& order) : basis_(basis), positive_(positive_pieces(order)) {}

  Vector strengthened(const Vector& y) const override;
  std::vector<WitnessSystem> witness_systems(const Support& support) const override;
  std::optional<Matrix> ruled_out(const Support& support, const Vector& v, const Vector& w) const override;

 private:
  Matrix below(const Vector& bound) const;
  Vector support_sum(const Support& support) const;

  Matrix basis_;
  std::vector<Matrix> positive_;
};

}  // namespace toric
