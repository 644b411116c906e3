#include "toric/graver_rule.h"

#include "polyhedra/optimize.h"

namespace toric {

std::vector<Matrix> GraverRule::witness_systems(const Support& support) const {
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
  return {rows};
}

std::optional<Vector> GraverRule::strongest_witness(const Support& support, const Vector& z) const {
  int rank = basis_.columns();
  Matrix pairs = witness_systems(support)[0], rows = pairs.column_range(rank, 2 * rank + 1), cost(0, rank);
  for (int i = 0; i < rows.rows(); ++i) rows[i][0] = pairs[i][0] + dot(pairs[i] + 1, z.data(), rank);
  cost.append(norm_form(basis_, support));
  Optimum shortest = minimize(Polyhedron::of(std::move(rows)), cost);
  if (shortest.status != Optimum::kAttained) return std::nullopt;
  return shortest.point;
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
