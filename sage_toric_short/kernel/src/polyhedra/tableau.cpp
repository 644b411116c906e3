#include "polyhedra/tableau.h"

#include <numeric>
#include <stdexcept>

#include "arithmetic/rows.h"
#include "support/interrupt.h"

namespace toric {

Tableau::Tableau(const Matrix& rows, NoBasis)
    : table_(rows.rows() + rows.columns(), rows.columns()),
      row_of_(rows.columns(), -1),
      column_of_(rows.rows()),
      loose_(rows.rows()) {
  std::copy(rows[0], rows[rows.rows()], table_[0]);
  std::iota(loose_.begin(), loose_.end(), 0);
  for (int k = 0; k < dimension(); ++k) table_[coordinate_row(k)][k + 1] = 1;
}

Tableau::Tableau(const Matrix& rows, const std::vector<int>& basis) : Tableau(rows, NoBasis{}) { move_to(basis); }

Tableau::Tableau(const Matrix& rows) : Tableau(rows, NoBasis{}) {
  for (int column = 1; column <= dimension(); ++column) {
    int best = -1;
    for (int row : loose_) {
      if (table_[row][column] && (best < 0 || abs(table_[row][column]) < abs(table_[best][column]))) best = row;
    }
    if (best >= 0) pivot(best, column);
  }
  for (int row = 0; row < inequalities() && feasible_; ++row) feasible_ = repair(row);
}

bool Tableau::pointed() const { return std::find(row_of_.begin() + 1, row_of_.end(), -1) == row_of_.end(); }

bool Tableau::bounded() {
  if (!pointed()) return false;
  set_objective_to_tight_sum();
  return maximize(objective_row());
}

void Tableau::pivot(int row, int column) {
  poll_interrupt();
  int size = table_.columns();
  Integer* pivot_row = table_[row];
  bool flipped = pivot_row[column].sign() < 0;
  if (flipped) {
    for (int k = 0; k < size; ++k) pivot_row[k].negate();
  }
  Integer scale = pivot_row[column];
  Elimination elimination(pivot_row, size, column, denominator_, 1);
  auto update = [&](Integer* entries) {
    elimination.apply(entries);
    if (flipped) entries[column].negate();
  };
  for (int other : loose_) {
    if (other != row) update(table_[other]);
  }
  for (int other = inequalities(); other < table_.rows(); ++other) update(table_[other]);

  auto place = std::find(loose_.begin(), loose_.end(), row);
  int released = row_of_[column];
  if (released < 0) {
    loose_.erase(place);
  } else {
    for (int k = 0; k < size; ++k) table_[released][k] = -std::move(pivot_row[k]);
    table_[released][column] = flipped ? -denominator_ : denominator_;
    column_of_[released] = 0;
    *place = released;
  }
  row_of_[column] = row;
  column_of_[row] = column;
  denominator_ = std::move(scale);
}

void Tableau::move_to(const std::vector<int>& basis) {
  std::vector<bool> wanted(inequalities());
  for (int row : basis) wanted[row] = true;
  for (int row : basis) {
    for (int column = 1; !column_of_[row]; ++column) {
      if (column > dimension()) throw std::invalid_argument("not a basis");
      if ((row_of_[column] < 0 || !wanted[row_of_[column]]) && table_[row][column]) pivot(row, column);
    }
  }
}

void Tableau::set_objective(const Integer* form) {
  Integer* objective = table_[objective_row()];
  std::fill_n(objective, table_.columns(), Integer());
  objective[0] = form[0] * denominator_;
  for (int k = 0; k < dimension(); ++k)
    add_multiple(objective, form[k + 1], table_[coordinate_row(k)], dimension() + 1);
}

void Tableau::set_objective_to_tight_sum() {
  std::fill_n(table_[objective_row()], table_.columns(), denominator_);
  table_[objective_row()][0] = 0;
}

// The steepest column, but Bland's while the vertex does not move, which rules out cycles.
int Tableau::improving_column(int row, int sign, bool stalled) const {
  const Integer* entries = table_[row];
  int best = 0;
  for (int column = 1; column <= dimension(); ++column) {
    if (entries[column].sign() != sign) continue;
    if (!best || (stalled ? row_of_[column] < row_of_[best] : compare(entries[column], entries[best]) == sign)) {
      best = column;
    }
  }
  return best;
}

// Rows that are still violated block nothing.
int Tableau::blocking_row(int column, int ignored, int sign) const {
  int best = -1;
  for (int row : loose_) {
    const Integer* entries = table_[row];
    if (entries[column].sign() != -sign || entries[0].sign() < 0 || row == ignored) continue;
    int order =
        best < 0 ? 1 : sign * compare_products(entries[0], table_[best][column], table_[best][0], entries[column]);
    if (order > 0 || (order == 0 && row < best)) best = row;
  }
  return best;
}

// Lowers the row as if it were no constraint, but stops before a step that would make it negative.
bool Tableau::drop_if_redundant(int row) {
  if (int column = column_of_[row]) {
    int blocking = blocking_row(column, -1, -1);
    if (blocking < 0 || table_[blocking][0]) return false;
    pivot(blocking, column);
  }
  for (bool stalled = false; int column = improving_column(row, -1, stalled);) {
    int blocking = blocking_row(column, row);
    if (blocking < 0 ||
        compare_products(table_[row][0], table_[blocking][column], table_[blocking][0], table_[row][column]) > 0)
      return false;
    stalled = !table_[blocking][0];
    pivot(blocking, column);
  }
  loose_.erase(std::find(loose_.begin(), loose_.end(), row));
  return true;
}

bool Tableau::repair(int row) {
  for (bool stalled = false; !column_of_[row] && table_[row][0].sign() < 0;) {
    int column = improving_column(row, 1, stalled);
    if (!column) return false;
    int blocking = blocking_row(column);
    if (blocking < 0 ||
        compare_products(table_[row][0], table_[blocking][column], table_[blocking][0], table_[row][column]) <= 0) {
      blocking = row;
    }
    stalled = !table_[blocking][0];
    pivot(blocking, column);
  }
  return true;
}

bool Tableau::climb(int row, int sign, bool until_positive) {
  bool is_inequality = row < inequalities();
  for (int column = 1; column <= dimension() && !is_inequality; ++column) {
    if (row_of_[column] < 0 && table_[row][column]) return false;
  }
  for (bool stalled = false; !(until_positive && is_positive(row));) {
    int own_column = is_inequality ? column_of_[row] : 0;
    int column = own_column ? (sign > 0 ? own_column : 0) : improving_column(row, sign, stalled);
    if (!column) break;
    int blocking = blocking_row(column);
    if (blocking < 0) return false;
    stalled = !table_[blocking][0];
    pivot(blocking, column);
  }
  return true;
}

std::optional<Integer> Tableau::floor_of_maximum(int row, int sign) {
  if (!maximize(row, sign)) return std::nullopt;
  if (row < inequalities() && column_of_[row]) return Integer();
  return floor_divide(table_[row][0] * sign, denominator_);
}

Matrix recession_cone(Matrix inequalities) {
  for (int i = 0; i < inequalities.rows(); ++i) inequalities[i][0] = 0;
  return inequalities;
}

}  // namespace toric
