// Dense vectors and matrices of integers.
#pragma once

#include <algorithm>
#include <vector>

#include "arithmetic/integer.h"

namespace toric {

using Vector = std::vector<Integer>;

inline Integer dot(const Integer* a, const Integer* b, int size) {
  Integer sum;
  for (int k = 0; k < size; ++k) sum.add_product(a[k], b[k]);
  return sum;
}
inline Integer dot(const Vector& a, const Vector& b) { return dot(a.data(), b.data(), int(a.size())); }

inline void add_multiple(Integer* target, const Integer& factor, const Integer* source, int size) {
  if (!factor) return;
  for (int k = 0; k < size; ++k) target[k].add_product(factor, source[k]);
}
inline void add_multiple(Vector& target, const Integer& factor, const Vector& source) {
  add_multiple(target.data(), factor, source.data(), int(target.size()));
}

inline Vector negated(Vector v) {
  for (Integer& entry : v) entry.negate();
  return v;
}

// The sign of the first nonzero entry.
inline int leading_sign(const Integer* v, int size) {
  for (int k = 0; k < size; ++k) {
    if (v[k]) return v[k].sign();
  }
  return 0;
}
inline int leading_sign(const Vector& v) { return leading_sign(v.data(), int(v.size())); }

inline Integer content(const Integer* v, int size) {
  Integer divisor;
  for (int k = 0; k < size && divisor != 1; ++k) divisor = gcd(divisor, v[k]);
  return divisor;
}

inline Vector primitive(Vector v) {
  Integer divisor = content(v.data(), int(v.size()));
  if (divisor > 1) {
    for (Integer& entry : v) entry = floor_divide(entry, divisor);
  }
  return v;
}

class Matrix {
 public:
  Matrix() = default;
  Matrix(int rows, int columns) : rows_(rows), columns_(columns), entries_(size_t(rows) * columns) {}
  static Matrix identity(int size) {
    Matrix result(size, size);
    for (int i = 0; i < size; ++i) result[i][i] = 1;
    return result;
  }

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  Integer* operator[](int row) { return entries_.data() + size_t(row) * columns_; }
  const Integer* operator[](int row) const { return entries_.data() + size_t(row) * columns_; }
  Vector row(int i) const { return Vector((*this)[i], (*this)[i] + columns_); }
  Vector column(int j) const {
    Vector result(rows_);
    for (int i = 0; i < rows_; ++i) result[i] = (*this)[i][j];
    return result;
  }

  // The row must not belong to this matrix.
  void append(const Integer* row) {
    entries_.insert(entries_.end(), row, row + columns_);
    ++rows_;
  }
  void append(const Vector& row) { append(row.data()); }
  void append(const Matrix& other) {
    for (int i = 0; i < other.rows(); ++i) append(other[i]);
  }
  void drop_last_row() { entries_.resize(size_t(--rows_) * columns_); }
  void swap_rows(int i, int j) {
    if (i != j) std::swap_ranges((*this)[i], (*this)[i] + columns_, (*this)[j]);
  }

  Matrix transposed() const;
  Matrix column_range(int begin, int end) const;
  int64_t largest_bits() const;

 private:
  int rows_ = 0, columns_ = 0;
  Vector entries_;
};

Matrix operator*(const Matrix& a, const Matrix& b);
Vector operator*(const Matrix& a, const Vector& v);

// The rows that are not combinations of earlier rows.
std::vector<int> independent_rows(Matrix matrix);

}  // namespace toric
