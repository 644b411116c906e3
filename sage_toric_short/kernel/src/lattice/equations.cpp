#include "lattice/equations.h"

#include "lattice/lll.h"
#include "support/interrupt.h"

namespace toric {
namespace {

constexpr int64_t kHarmlessBits = 4;

// Euclid's algorithm on the values of a form. Afterwards the form vanishes on `basis`; the vector that was removed
// for that is returned, with the form's value on it. The value is zero if none was removed.
std::pair<Vector, Integer> restrict_to_kernel(Matrix& basis, const Integer* form) {
  int width = basis.columns();
  Vector values(basis.rows());
  for (int i = 0; i < basis.rows(); ++i) values[i] = dot(basis[i], form, width);
  for (;;) {
    poll_interrupt();
    int least = -1, nonzero = 0;
    for (int i = 0; i < basis.rows(); ++i) {
      if (!values[i]) continue;
      ++nonzero;
      if (least < 0 || abs(values[i]) <= abs(values[least])) least = i;
    }
    if (!nonzero) return {};
    if (nonzero == 1) {
      Vector removed = basis.row(least);
      basis.swap_rows(least, basis.rows() - 1);
      basis.drop_last_row();
      // Left alone, the entries would double in length with every equation.
      if (basis.largest_bits() > kHarmlessBits) lll_reduce(basis);
      return {std::move(removed), values[least]};
    }
    for (int i = 0; i < basis.rows(); ++i) {
      if (i == least || !values[i]) continue;
      Integer factor = -round_divide(values[i], values[least]);
      values[i].add_product(factor, values[least]);
      add_multiple(basis[i], factor, basis[least], width);
    }
  }
}

// Moves a point towards the origin along a reduced basis.
void shorten(Vector& point, const Matrix& basis) {
  int width = basis.columns();
  for (int i = basis.rows(); i--;) {
    Integer factor = round_divide(dot(point.data(), basis[i], width), dot(basis[i], basis[i], width));
    add_multiple(point.data(), -factor, basis[i], width);
  }
}

}  // namespace

LatticeSplitting split_lattice(const Matrix& forms) {
  LatticeSplitting result{Matrix::identity(forms.columns()), Matrix(0, forms.columns())};
  for (int i = 0; i < forms.rows(); ++i) {
    auto [removed, value] = restrict_to_kernel(result.kernel, forms[i]);
    if (!value) continue;
    shorten(removed, result.kernel);
    result.complement.append(removed);
  }
  return result;
}

std::optional<Matrix> solve_equations(const Matrix& equations) {
  int dimension = equations.columns() - 1;
  Matrix basis = Matrix::identity(dimension);
  Vector origin(dimension);
  for (int i = 0; i < equations.rows(); ++i) {
    Integer excess = equations[i][0] + dot(origin.data(), equations[i] + 1, dimension);
    auto [removed, value] = restrict_to_kernel(basis, equations[i] + 1);
    if (!excess) continue;
    if (!value || floor_remainder(excess, value)) return std::nullopt;
    add_multiple(origin, -floor_divide(excess, value), removed);
    if (basis.largest_bits() > kHarmlessBits) shorten(origin, basis);
  }
  return affine_substitution(origin, basis);
}

Matrix affine_substitution(const Vector& origin, const Matrix& basis) {
  Matrix result(basis.columns() + 1, basis.rows() + 1);
  result[0][0] = 1;
  for (int k = 0; k < basis.columns(); ++k) {
    result[k + 1][0] = origin[k];
    for (int i = 0; i < basis.rows(); ++i) result[k + 1][i + 1] = basis[i][k];
  }
  return result;
}

}  // namespace toric
