#include "toric/rank_two.h"

#include "lattice/equations.h"
#include "polyhedra/points.h"
#include "support/interrupt.h"

namespace toric {
namespace {

Integer determinant(const Vector& a, const Vector& b) { return a[0] * b[1] - a[1] * b[0]; }
Vector perpendicular(const Integer* v) { return {-v[1], v[0]}; }

// The rays between which the signs are constant, in turn: from the least positive direction to its opposite.
std::vector<Vector> walls(const Matrix& basis, const Matrix& order) {
  auto positive_normal = [&](const Integer* form) {
    Vector ray = primitive(perpendicular(form));
    return leading_sign(order * ray) < 0 ? negated(ray) : ray;
  };
  Vector first = positive_normal(order[independent_rows(order)[0]]);
  std::vector<Vector> rays;
  for (int i = 0; i < basis.rows(); ++i) {
    if (leading_sign(basis[i], 2) && positive_normal(basis[i]) != first) rays.push_back(positive_normal(basis[i]));
  }
  int turn = determinant(first, rays[0]).sign();
  std::sort(rays.begin(), rays.end(), [&](auto& a, auto& b) { return determinant(a, b).sign() == turn; });
  rays.erase(std::unique(rays.begin(), rays.end()), rays.end());
  rays.insert(rays.begin(), first);
  rays.push_back(negated(first));
  return rays;
}

// If any vector is a witness against z, then so is one that spans the lattice with z: some +-step + j z.
bool has_witness(const Matrix& basis, const Matrix& order, const Vector& z, const Vector& step) {
  Vector v = basis * z;
  for (const Vector& side : {step, negated(step)}) {
    Vector w = basis * side;
    for (int head : {1, -1}) {
      // The greatest j that keeps w + j v within the bound gives the most positive candidate.
      auto bound = [&](int i) { return std::max(v[i] * head, Integer()); };
      std::optional<Integer> j;
      auto cap = [&](const Integer& most) { j = j ? std::min(*j, most) : most; };
      Integer degree, side_degree;
      for (int i = 0; i < basis.rows(); ++i) {
        if (v[i].sign() <= 0) continue;
        cap(floor_divide(bound(i) - w[i], v[i]));
        degree += v[i];
        side_degree += w[i];
      }
      if (head > 0) cap(floor_divide(degree - 1 - side_degree, degree));
      Vector y = side;
      add_multiple(y, j.value(), z);
      bool divides = true;
      for (int i = 0; i < basis.rows(); ++i) divides = divides && w[i] + *j * v[i] <= bound(i);
      if (divides && leading_sign(order * y) > 0) return true;
    }
  }
  return false;
}

Matrix segment(const Run& run, const Integer& begin, const Integer& end) {
  int turn = determinant(run.first, run.step).sign();
  Vector position = perpendicular(run.first.data()), level = perpendicular(run.step.data());
  Matrix rows(0, 3);
  rows.append(affine_row(1, turn, level.data(), 2));
  rows.append(affine_row(-1, -turn, level.data(), 2));
  rows.append(affine_row(-begin, turn, position.data(), 2));
  rows.append(affine_row(end - 1, -turn, position.data(), 2));
  return rows;
}

// Away from the ends of a progression, signs and witnesses do not change; one vector stands for all.
template <class Keep>
std::vector<BasisPiece> select(const Matrix& basis, const Matrix& order, Keep keep) {
  std::vector<Vector> rays = walls(basis, order);
  std::vector<Run> runs;
  for (size_t i = 1; i < rays.size(); ++i) append_progressions(rays[i - 1], rays[i], runs);
  std::vector<BasisPiece> pieces;
  for (const Run& run : runs) {
    std::optional<Integer> open_since;
    Integer begin;
    for (Integer end : {Integer(1), Integer(2), run.length - 1, run.length}) {
      poll_interrupt();
      if (end <= begin || end > run.length) continue;
      Vector z = run.point(begin);
      if (keep(z, run.step)) {
        Support support;
        for (const Integer& entry : basis* z) support.push_back(entry.sign() > 0);
        if (open_since && pieces.back().support == support) {
          pieces.pop_back();
        } else {
          open_since = begin;
        }
        pieces.push_back({support, Polyhedron::of(segment(run, *open_since, end))});
      } else {
        open_since.reset();
      }
      begin = end;
    }
  }
  return pieces;
}

}  // namespace

void append_progressions(Vector at, const Vector& end, std::vector<Run>& runs) {
  int turn = determinant(at, end).sign();
  auto distance = [&](const Vector& z) { return determinant(z, end) * turn; };
  Matrix form(0, 2);
  form.append(perpendicular(at.data()));
  Vector step = split_lattice(form).complement.row(0);
  if (determinant(at, step).sign() != turn) step = negated(step);
  while (Integer left = distance(at)) {
    poll_interrupt();
    add_multiple(step, -floor_divide(distance(step), left) - 1, at);
    runs.push_back({at, step, floor_divide(left, -distance(step))});
    at = runs.back().point(runs.back().length);
  }
}

std::vector<BasisPiece> groebner_in_rank_two(const Matrix& basis, const Matrix& order) {
  return select(basis, order, [&](const Vector& z, const Vector& step) { return !has_witness(basis, order, z, step); });
}

std::vector<BasisPiece> graver_in_rank_two(const Matrix& basis) {
  return select(basis, basis, [](const Vector&, const Vector&) { return true; });
}

}  // namespace toric
