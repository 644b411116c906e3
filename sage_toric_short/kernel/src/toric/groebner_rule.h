// x^(v+) - x^(v-) is in the reduced Groebner basis unless another leading term divides its tail, or properly divides
// its head. A witness is a positive y with B y <= v-, or with B y <= v+ and less somewhere on the support.
#pragma once

#include "toric/witnesses.h"

namespace toric {

class GroebnerRule : public WitnessRule {
 public:
  // The rows of `order` are linear forms in z, compared lexicographically.
  GroebnerRule(const Matrix& basis, const Matrix& order) : basis_(basis), positive_(positive_pieces(order)) {}

  std::optional<Vector> strongest_witness(const Support& support, const Vector& z) const override;
  std::vector<Matrix> witness_systems(const Support& support) const override;
  std::optional<Matrix> ruled_out(const Support& support, const Vector& v, const Vector& w) const override;

 private:
  Matrix below(const Vector& bound) const;
  std::optional<Vector> positive_point(const Matrix& rows) const;
  Vector with_minimal_head(Vector y) const;
  Vector support_sum(const Support& support) const;

  Matrix basis_;
  std::vector<Matrix> positive_;
};

}  // namespace toric
