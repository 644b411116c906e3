#include "polyhedra/polyhedron.h"

#include <numeric>

#include "arithmetic/modular.h"
#include "lattice/equations.h"

namespace toric {
namespace {

// Orders the normals up to sign, so that parallel rows become neighbours.
int compare_normals(const Integer* a, int a_sign, const Integer* b, int b_sign, int dimension) {
  for (int k = 1; k <= dimension; ++k) {
    int order = a_sign * (a_sign == b_sign ? compare(a[k], b[k]) : (a[k] + b[k]).sign());
    if (order) return order;
  }
  return 0;
}

// One round of Polyhedron::tighten, which collects the equations.
bool tighten_rows(Matrix& rows, Matrix& equations) {
  int dimension = rows.columns() - 1;
  std::vector<int> order, signs(rows.rows());
  for (int i = 0; i < rows.rows(); ++i) {
    Integer divisor = content(rows[i] + 1, dimension);
    if (!divisor) {
      if (rows[i][0].sign() < 0) return false;
      continue;
    }
    for (int k = 0; k <= dimension && divisor != 1; ++k) rows[i][k] = floor_divide(rows[i][k], divisor);
    signs[i] = leading_sign(rows[i] + 1, dimension);
    order.push_back(i);
  }
  auto compare_rows = [&](int i, int j) { return compare_normals(rows[i], signs[i], rows[j], signs[j], dimension); };
  std::stable_sort(order.begin(), order.end(), [&](int i, int j) { return compare_rows(i, j) < 0; });

  std::vector<int> kept;
  for (size_t begin = 0, end; begin < order.size(); begin = end) {
    int tightest[] = {-1, -1};
    for (end = begin; end < order.size() && (end == begin || !compare_rows(order[begin], order[end])); ++end) {
      int& best = tightest[signs[order[end]] > 0];
      if (best < 0 || rows[order[end]][0] < rows[best][0]) best = order[end];
    }
    int width = tightest[0] < 0 || tightest[1] < 0 ? 1 : (rows[tightest[0]][0] + rows[tightest[1]][0]).sign();
    if (width < 0) return false;
    if (width == 0) equations.append(rows[tightest[0]]);
    for (int row : tightest) {
      if (width > 0 && row >= 0) kept.push_back(row);
    }
  }
  if (int(kept.size()) == rows.rows()) return true;
  std::sort(kept.begin(), kept.end());
  Matrix result(int(kept.size()), dimension + 1);
  for (int i = 0; i < result.rows(); ++i) std::move(rows[kept[i]], rows[kept[i]] + dimension + 1, result[i]);
  rows = std::move(result);
  return true;
}

}  // namespace

Matrix implicit_equations(const Matrix& rows, Tableau& tableau) {
  Matrix equations(0, rows.columns());
  std::vector<bool> seen_positive(rows.rows());
  for (int row = 0; row < rows.rows(); ++row) {
    if (seen_positive[row]) continue;
    if (!tableau.can_be_positive(row)) equations.append(rows[row]);
    for (int other : tableau.loose_rows()) seen_positive[other] = seen_positive[other] || tableau.is_positive(other);
  }
  return equations;
}

Polyhedron Polyhedron::of(Matrix inequalities) {
  Matrix coordinates(inequalities.columns() - 1, inequalities.columns());
  for (int k = 0; k < coordinates.rows(); ++k) coordinates[k][k + 1] = 1;
  return {std::move(inequalities), std::move(coordinates)};
}

Vector Polyhedron::image_of_direction(const Vector& z) const {
  Vector result(coordinates.rows());
  for (int i = 0; i < coordinates.rows(); ++i) result[i] = dot(coordinates[i] + 1, z.data(), dimension());
  return result;
}

Vector Polyhedron::image(const Vector& z) const {
  Vector result = image_of_direction(z);
  for (int i = 0; i < coordinates.rows(); ++i) result[i] += coordinates[i][0];
  return result;
}

void Polyhedron::restrict_image(const Matrix& rows) {
  Matrix pulled_back = rows.column_range(1, rows.columns()) * coordinates;
  for (int i = 0; i < rows.rows(); ++i) pulled_back[i][0] += rows[i][0];
  inequalities.append(pulled_back);
}

void Polyhedron::substitute(const Matrix& substitution) {
  inequalities = inequalities * substitution;
  coordinates = coordinates * substitution;
}

bool Polyhedron::impose(const Matrix& equations) {
  if (!equations.rows()) return true;
  auto substitution = solve_equations(equations);
  if (substitution) substitute(*substitution);
  return substitution.has_value();
}

bool Polyhedron::tighten() {
  for (;;) {
    Matrix equations(0, dimension() + 1);
    if (!tighten_rows(inequalities, equations) || !impose(equations)) return false;
    if (!equations.rows()) return true;
  }
}

std::optional<Tableau> Polyhedron::make_full_dimensional() {
  while (tighten()) {
    Tableau tableau(inequalities);
    if (!tableau.feasible()) break;
    Matrix equations = implicit_equations(inequalities, tableau);
    if (!equations.rows()) return tableau;
    if (!impose(equations)) break;
  }
  return std::nullopt;
}

void drop_redundant_rows(Polyhedron& polyhedron) {
  Matrix& rows = polyhedron.inequalities;
  for (int row = rows.rows(); row--;) {
    // Slacks are integers: a row is needless if no real point violates it by as much as 1.
    Matrix violated = rows;
    for (int k = 0; k < rows.columns(); ++k) violated[row][k].negate();
    violated[row][0] -= 1;
    if (Tableau(violated).feasible()) continue;
    for (int later = row + 1; later < rows.rows(); ++later) rows.swap_rows(later - 1, later);
    rows.drop_last_row();
  }
}

void drop_touching_rows(Matrix& inequalities, Tableau& feasible) {
  Matrix facets(0, inequalities.columns());
  Tableau search = feasible;
  for (int row = 0; row < inequalities.rows(); ++row) {
    if (!search.drop_if_redundant(row)) facets.append(inequalities[row]);
  }
  if (facets.rows() < inequalities.rows()) feasible = Tableau(inequalities = std::move(facets));
}

int64_t count_bits(Tableau tableau) {
  int dimension = tableau.dimension();
  std::vector<int> basis;
  for (int column = 1; column <= dimension; ++column) basis.push_back(tableau.tight_row(column));

  // The slacks of one basis tell the points apart, and lie in a simplex.
  tableau.set_objective_to_tight_sum();
  Integer total = *tableau.floor_of_maximum(tableau.objective_row()), simplex = 1;
  for (int k = 1; k <= dimension; ++k) simplex = floor_divide(simplex * (total + k), k);
  if (simplex.bits() < kPrimeBits) return simplex.bits();

  Integer slack_box = 1, coordinate_box = 1;
  for (int k = 0; k < dimension; ++k) {
    slack_box *= *tableau.floor_of_maximum(basis[k]) + 1;
    int row = tableau.coordinate_row(k);
    Integer high = *tableau.floor_of_maximum(row);
    coordinate_box *= high + *tableau.floor_of_maximum(row, -1) + 2;
  }
  return std::min({simplex.bits(), slack_box.bits(), coordinate_box.bits()});
}

}  // namespace toric
