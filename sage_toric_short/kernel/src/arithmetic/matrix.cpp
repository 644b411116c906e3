#include "arithmetic/matrix.h"

#include "support/interrupt.h"

namespace toric {

Matrix Matrix::transposed() const {
  Matrix result(columns_, rows_);
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < columns_; ++j) result[j][i] = (*this)[i][j];
  }
  return result;
}

Matrix Matrix::column_range(int begin, int end) const {
  Matrix result(rows_, end - begin);
  for (int i = 0; i < rows_; ++i) std::copy((*this)[i] + begin, (*this)[i] + end, result[i]);
  return result;
}

int64_t Matrix::largest_bits() const {
  uint64_t small = 0;
  int64_t bits = 0;
  for (const Integer& entry : entries_) {
    if (entry.is_small()) {
      small |= std::abs(entry.small());
    } else {
      bits = std::max(bits, entry.bits());
    }
  }
  return std::max<int64_t>(bits, small ? 64 - __builtin_clzll(small) : 0);
}

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows(), b.columns());
  for (int i = 0; i < a.rows(); ++i) {
    if (i % 16 == 15) poll_interrupt();
    for (int k = 0; k < a.columns(); ++k) add_multiple(result[i], a[i][k], b[k], b.columns());
  }
  return result;
}

Vector operator*(const Matrix& a, const Vector& v) {
  Vector result(a.rows());
  for (int i = 0; i < a.rows(); ++i) result[i] = dot(a[i], v.data(), a.columns());
  return result;
}

std::vector<int> independent_rows(Matrix matrix) {
  std::vector<int> kept;
  Integer previous = 1;
  for (int i = 0; i < matrix.rows() && int(kept.size()) < matrix.columns(); ++i) {
    poll_interrupt();
    int column = 0;
    while (column < matrix.columns() && !matrix[i][column]) ++column;
    if (column == matrix.columns()) continue;
    kept.push_back(i);
    ExactDivisor divisor(abs(previous));
    previous = matrix[i][column];
    for (int below = i + 1; below < matrix.rows(); ++below) {
      Integer factor = matrix[below][column];
      for (int k = 0; k < matrix.columns(); ++k) {
        matrix[below][k] = divisor.cross(matrix[below][k], previous, factor, matrix[i][k]);
      }
    }
  }
  return kept;
}

}  // namespace toric
