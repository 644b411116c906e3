#include "toric/graver_rule.h"

#include "polyhedra/optimize.h"

namespace toric {

std::vector<WitnessSystem> GraverRule::witness_systems(const Support& support) const {
  int rank = basis_.columns();
  Matrix rows(0, 2 * rank + 1);
  for (int i = 0; i < basis_.rows(); ++i) {
    int sign = support[i] ? 1 : -1;
    rows.append(paired_row(0, 0, sign, basis_[i], rank));
    rows.append(paired_row(0, sign, -sign, basis_[i], rank));
  }
  Vector norm = norm_form(basis_, support);
  rows.append(paired_row(-1, 0, 1, norm.data(), rank));
  rows.append(paired_row(0, 1, -2, norm.data(), rank));
  return {{rows, 0}};
}

std::vector<WitnessSystem> GraverRule::widest_systems(const Support& support) const {
  std::vector<WitnessSystem> systems = witness_systems(support);
  systems[0].rows.drop_last_row();
  systems[0].rows.append(paired_row(-1, 1, -1, norm_form(basis_, support).data(), basis_.columns()));
  return systems;
}

// The shortest one below y in its orthant.
Vector GraverRule::strengthened(const Vector& y) const {
  int rank = basis_.columns();
  Vector w = basis_ * y;
  Support support;
  Matrix rows(0, rank + 1), cost(0, rank);
  for (int i = 0; i < basis_.rows(); ++i) {
    support.push_back(w[i].sign() > 0);
    rows.append(affine_row(0, support[i] ? 1 : -1, basis_[i], rank));
    rows.append(affine_row(abs(w[i]), support[i] ? -1 : 1, basis_[i], rank));
  }
  cost.append(norm_form(basis_, support));
  rows.append(affine_row(-1, 1, cost[0], rank));
  return minimize(Polyhedron::of(std::move(rows)), cost).point;
}

std::optional<Matrix> GraverRule::ruled_out(const Support& support, const Vector& v, const Vector& w) const {
  int size = basis_.rows(), rank = basis_.columns(), side = 0;
  for (int i = 0; i < size; ++i) {
    if (!w[i]) continue;
    if (!side) side = w[i].sign() * v[i].sign();
    if (!side || w[i].sign() * v[i].sign() != side || abs(w[i]) > abs(v[i])) return std::nullopt;
  }
  Matrix region(0, rank + 1);
  Integer length, excess;
  for (int i = 0; i < size; ++i) {
    if (w[i]) region.append(affine_row(-abs(w[i]), v[i].sign(), basis_[i], rank));
    length += abs(w[i]);
    excess += abs(v[i]) - abs(w[i]);
  }
  if (!excess) return std::nullopt;
  region.append(affine_row(-length - 1, 1, norm_form(basis_, support).data(), rank));
  return region;
}

}  // namespace toric
