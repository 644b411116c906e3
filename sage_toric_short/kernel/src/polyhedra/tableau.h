// The simplex method in exact, fraction-free arithmetic.
#pragma once

#include <optional>

#include "arithmetic/matrix.h"
#include "arithmetic/rational.h"

namespace toric {

// A basis of the system b + a z >= 0. Every row is an affine form, written in the slacks s of the tight rows:
// denominator() * form = row[0] + row[1] s_1 + ... The inequalities come first, then the coordinates z, then one
// objective. The coordinate rows hold the vertex and the adjugate of the basis.
class Tableau {
 public:
  // Moves to a feasible basis if there is one.
  explicit Tableau(const Matrix& inequalities);
  // Moves to this basis, which the caller knows to be feasible.
  Tableau(const Matrix& inequalities, const std::vector<int>& basis);

  bool feasible() const { return feasible_; }
  bool pointed() const;
  bool bounded();
  int dimension() const { return table_.columns() - 1; }
  int inequalities() const { return int(column_of_.size()); }
  int coordinate_row(int k) const { return inequalities() + k; }
  int objective_row() const { return table_.rows() - 1; }
  const Integer& denominator() const { return denominator_; }

  // Columns count from 1. A tight row's entries are not kept.
  const Integer* operator[](int row) const { return table_[row]; }
  int tight_row(int column) const { return row_of_[column]; }
  int column_of(int row) const { return column_of_[row]; }  // 0 if the row is loose
  const std::vector<int>& loose_rows() const { return loose_; }
  bool is_positive(int row) const { return !column_of_[row] && table_[row][0].sign() > 0; }

  // Makes a loose row tight, in place of the column's.
  void pivot(int row, int column);

  // Makes these rows tight; they must be a basis.
  void move_to(const std::vector<int>& basis);

  void set_objective(const Integer* form);
  void set_objective_to_tight_sum();

  // Moves to where sign * row is greatest; false if it has no bound.
  bool maximize(int row, int sign = 1) { return climb(row, sign, false); }
  // Whether the row is positive somewhere.
  bool can_be_positive(int row) { return !climb(row, 1, true) || is_positive(row); }
  // The greatest integer not above the maximum of sign * row; none if there is no maximum.
  std::optional<Integer> floor_of_maximum(int row, int sign = 1);

  // Forgets a row if the others imply it. The polyhedron must have full dimension and be pointed.
  bool drop_if_redundant(int row);

 private:
  struct NoBasis {};
  Tableau(const Matrix& inequalities, NoBasis);
  bool climb(int row, int sign, bool until_positive);
  bool repair(int row);
  int improving_column(int row, int sign, bool stalled) const;
  int blocking_row(int column, int ignored = -1, int sign = 1) const;

  Matrix table_;
  Integer denominator_ = 1;
  std::vector<int> row_of_;  // -1 for a column along which the polyhedron holds a line
  std::vector<int> column_of_, loose_;
  bool feasible_ = true;
};

// The same inequalities with no constants.
Matrix recession_cone(Matrix inequalities);

}  // namespace toric
