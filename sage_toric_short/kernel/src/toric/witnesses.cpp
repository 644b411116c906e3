#include "toric/witnesses.h"

namespace toric {

Vector affine_row(Integer constant, int factor, const Integer* form, int size) {
  Vector row(size + 1);
  row[0] = std::move(constant);
  add_multiple(row.data() + 1, factor, form, size);
  return row;
}

Vector paired_row(Integer constant, int z_factor, int y_factor, const Integer* form, int size) {
  Vector row = affine_row(std::move(constant), z_factor, form, size);
  for (int k = 0; k < size; ++k) row.push_back(form[k] * y_factor);
  return row;
}

Vector norm_form(const Matrix& basis, const Support& support) {
  Vector norm(basis.columns());
  for (int i = 0; i < basis.rows(); ++i) add_multiple(norm.data(), support[i] ? 1 : -1, basis[i], basis.columns());
  return norm;
}

std::vector<Matrix> positive_pieces(const Matrix& order) {
  int rank = order.columns();
  std::vector<Matrix> pieces;
  Matrix ties(0, rank + 1);
  for (int i : independent_rows(order)) {
    pieces.push_back(ties);
    pieces.back().append(affine_row(-1, 1, order[i], rank));
    for (int sign : {1, -1}) ties.append(affine_row(0, sign, order[i], rank));
  }
  return pieces;
}

}  // namespace toric
