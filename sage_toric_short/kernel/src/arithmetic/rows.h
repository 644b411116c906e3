// The row operations that the walk and the decomposition spend their time in. While the entries are short they work
// on four at a time; each result is checked, and what does not fit goes the general way.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

// One step of fraction-free elimination. The pivot row's entry in the column must be positive.
class Elimination {
 public:
  // The entries before `first_short` are expected to be long.
  Elimination(const Integer* pivot_row, int size, int column, const Integer& divisor, int first_short = 0);

  // row = (row * pivot_row[column] - row[column] * pivot_row) / divisor, but for the column itself.
  void apply(Integer* row) const {
    if (rescales_ || row[column_]) change(row);
  }

 private:
  void change(Integer* row) const;
  int change_short_entries(Integer* row, int64_t factor) const;

  const Integer* pivot_row_;
  int size_, column_, first_short_;
  ExactDivisor divisor_;
  bool rescales_;
  int64_t short_divisor_ = 0;  // zero unless the vector path applies
  int shift_ = 0;
  uint64_t inverse_ = 0;
};

// The product of a vector of 56-bit entries and a matrix. False if the matrix has an entry beyond 20 bits, or more
// than 2^11 rows.
bool short_product(const Vector& vector, const Matrix& matrix, Wide* product);

}  // namespace toric
