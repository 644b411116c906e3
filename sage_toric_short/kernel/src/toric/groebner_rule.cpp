#include "toric/groebner_rule.h"

#include "polyhedra/optimize.h"
#include "polyhedra/points.h"

namespace toric {
namespace {

Vector positive_part(Vector v) {
  for (Integer& entry : v) entry = std::max(entry, Integer());
  return v;
}

}  // namespace

Matrix GroebnerRule::below(const Vector& bound) const {
  Matrix rows(0, basis_.columns() + 1);
  for (int i = 0; i < basis_.rows(); ++i) rows.append(affine_row(bound[i], -1, basis_[i], basis_.columns()));
  return rows;
}

Vector GroebnerRule::support_sum(const Support& support) const {
  Vector sum(basis_.columns());
  for (int i = 0; i < basis_.rows(); ++i) add_multiple(sum.data(), int(support[i]), basis_[i], basis_.columns());
  return sum;
}

// One whose head is a minimal generator of the initial ideal.
Vector GroebnerRule::strengthened(const Vector& witness) const {
  Vector y = witness;
  for (int i = 0; i < basis_.rows(); ++i) {
    for (const Matrix& piece : positive_) {
      Vector head = positive_part(basis_ * y);
      if (!head[i]) break;
      head[i] -= 1;
      Polyhedron smaller = Polyhedron::of(below(head));
      smaller.inequalities.append(piece);
      if (!find_run(smaller)) continue;
      Matrix cost(0, basis_.columns());
      cost.append(basis_[i]);
      Optimum least = minimize(smaller, cost);
      smaller.inequalities[i][0] = 0;
      y = least.status == Optimum::kAttained ? least.point : *find_point(smaller);
    }
  }
  return y;
}

std::vector<WitnessSystem> GroebnerRule::witness_systems(const Support& support) const {
  int rank = basis_.columns();
  std::vector<WitnessSystem> systems;
  for (bool head : {false, true}) {
    Matrix rows(0, 2 * rank + 1);
    auto add = [&](const Integer& constant, int z_factor, int y_factor, const Integer* form) {
      rows.append(paired_row(constant, z_factor, y_factor, form, rank));
    };
    for (int i = 0; i < basis_.rows(); ++i) add(0, support[i] != head ? 0 : head ? 1 : -1, -1, basis_[i]);
    if (head) add(-1, 1, -1, support_sum(support).data());
    Matrix dividing = rows;
    for (const Matrix& piece : positive_) {
      for (int i = 0; i < piece.rows(); ++i) add(piece[i][0], 0, 1, piece[i] + 1);
      systems.push_back({std::exchange(rows, dividing), head ? 1 : -1});
    }
  }
  return systems;
}

std::optional<Matrix> GroebnerRule::ruled_out(const Support& support, const Vector& v, const Vector& w) const {
  int size = basis_.rows(), rank = basis_.columns();
  for (int side : {-1, 1}) {
    bool divides = true;
    for (int i = 0; i < size && divides; ++i) divides = w[i].sign() <= 0 || w[i] <= v[i] * side;
    if (!divides) continue;
    Matrix region(0, rank + 1);
    Integer degree, excess;
    for (int i = 0; i < size; ++i) {
      if (w[i].sign() > 0) region.append(affine_row(-w[i], side, basis_[i], rank));
      if (!support[i]) continue;
      degree += std::max(w[i], Integer());
      excess += v[i] - std::max(w[i], Integer());
    }
    if (side > 0 && !excess) break;
    if (side > 0) region.append(affine_row(-degree - 1, 1, support_sum(support).data(), rank));
    return region;
  }
  return std::nullopt;
}

}  // namespace toric
