#include "parametric/family.h"

#include <map>
#include <numeric>

#include "lattice/equations.h"
#include "lattice/lll.h"
#include "polyhedra/polyhedron.h"
#include "support/interrupt.h"

namespace toric {
namespace {

Matrix without_constant_rows(const Matrix& rows) {
  Matrix kept(0, rows.columns());
  for (int i = 0; i < rows.rows(); ++i) {
    if (leading_sign(rows[i] + 1, rows.columns() - 1)) kept.append(rows[i]);
  }
  return kept;
}

// Takes from `basis` one vector for each free parameter, so that these are triangular and reduced, and the rest move
// no parameter. Where the parameters fill a lattice of integer points, the free ones then are their own coordinates.
Matrix split_off_parameters(const Matrix& parameters, Vector& origin, Matrix& basis, std::vector<int>& free) {
  int width = basis.columns();
  Matrix steps(0, width);
  for (;;) {
    poll_interrupt();
    int best = -1;
    Integer least;
    Matrix values(1, basis.rows());
    for (int i = 0; i < parameters.rows() && least != 1; ++i) {
      Vector candidate(basis.rows());
      for (int j = 0; j < basis.rows(); ++j) candidate[j] = dot(parameters[i] + 1, basis[j], width);
      Integer divisor = content(candidate.data(), basis.rows());
      if (!divisor || (least && divisor >= least)) continue;
      best = i, least = divisor;
      std::move(candidate.begin(), candidate.end(), values[0]);
    }
    if (best < 0) return steps;
    LatticeSplitting parts = split_lattice(values);
    Vector step = (parts.complement * basis).row(0);
    basis = parts.kernel * basis;
    const Integer* form = parameters[best] + 1;
    if (dot(form, step.data(), width).sign() < 0) step = negated(step);
    add_multiple(origin, -floor_divide(parameters[best][0] + dot(form, origin.data(), width), least), step);
    for (int j = 0; j < steps.rows(); ++j) {
      add_multiple(steps[j], -floor_divide(dot(form, steps[j], width), least), step.data(), width);
    }
    steps.append(step);
    free.push_back(best);
  }
}

// Keeps the rows that vanish on the recession cone of the fibres, and the coordinates that these rows see.
bool divide_by_recession(Polyhedron& whole, int rank) {
  int width = whole.dimension();
  Matrix cone = recession_cone(whole.inequalities.column_range(rank, width + 1));
  Tableau tableau(cone);
  if (tableau.bounded()) return false;
  Matrix kept(0, width + 1);
  for (int i = 0; i < cone.rows(); ++i) {
    if (!tableau.can_be_positive(i)) kept.append(whole.inequalities[i]);
  }
  Matrix across = split_lattice(kept.column_range(rank + 1, width + 1)).complement;
  Matrix basis(rank + across.rows(), width);
  for (int i = 0; i < rank; ++i) basis[i][i] = 1;
  for (int i = 0; i < across.rows(); ++i) std::copy_n(across[i], width - rank, basis[rank + i] + rank);
  whole.inequalities = std::move(kept);
  whole.substitute(affine_substitution(Vector(width), basis));
  return true;
}

// In the cone over the polyhedron, every slack can be at least 1.
Vector inner_point(const Matrix& rows, int size) {
  Matrix cone(rows.rows() + 1, rows.columns() + 1);
  for (int i = 0; i < rows.rows(); ++i) std::copy_n(rows[i], rows.columns(), cone[i] + 1);
  cone[rows.rows()][1] = 1;
  for (int i = 0; i < cone.rows(); ++i) cone[i][0] = -1;
  Tableau tableau(cone);
  Vector point(size);
  for (int k = 0; k < size; ++k) point[k] = tableau[tableau.coordinate_row(k)][0];
  return primitive(point);
}

}  // namespace

Family::Family(Matrix inequalities, const Matrix& equations, int parameters) {
  Polyhedron whole = Polyhedron::of(std::move(inequalities));
  if ((is_empty = !whole.impose(equations))) return;
  Tableau tableau(whole.inequalities);
  if ((is_empty = !tableau.feasible() || !whole.impose(implicit_equations(whole.inequalities, tableau)))) return;
  whole.inequalities = without_constant_rows(whole.inequalities);
  if (tableau = Tableau(whole.inequalities); tableau.pointed()) drop_touching_rows(whole.inequalities, tableau);

  int first = whole.coordinates.rows() - parameters;
  Matrix forms(0, whole.dimension() + 1), fibre = Matrix::identity(whole.dimension());
  for (int i = 0; i < parameters; ++i) forms.append(whole.coordinates[first + i]);
  Vector origin(whole.dimension());
  Matrix basis = split_off_parameters(forms, origin, fibre, free);
  rank = basis.rows();
  if (fibre.largest_bits() > 2) lll_reduce(fibre);
  basis.append(fibre);
  whole.substitute(affine_substitution(origin, basis));
  is_unbounded = divide_by_recession(whole, rank);
  dimension = whole.dimension() - rank;
  rows = std::move(whole.inequalities);
  coordinates = std::move(whole.coordinates);
  inner = inner_point(rows, rank + 1);

  Integer scale = 1;
  for (int i = 0; i < rank; ++i) scale *= coordinates[first + free[i]][i + 1];
  to_lattice = Matrix(rank + 1, rank + 1);
  to_lattice[0][0] = scale;
  for (int i = 1; i <= rank; ++i) {
    const Integer* form = coordinates[first + free[i - 1]];
    to_lattice[i][i] = scale;
    for (int j = 0; j < i; ++j) add_multiple(to_lattice[i], -form[j], to_lattice[j], rank + 1);
    for (int j = 0; j <= i; ++j) to_lattice[i][j] = floor_divide(to_lattice[i][j], form[i]);
  }
  for (int i = 1; i < rank; ++i) {
    for (int j = i; j && free[j] < free[j - 1]; --j) {
      std::swap(free[j], free[j - 1]);
      for (int row = 0; row <= rank; ++row) std::swap(to_lattice[row][j], to_lattice[row][j + 1]);
    }
  }
}

std::optional<Vector> Family::lattice_point(const Vector& parameters) const {
  if (is_empty) return std::nullopt;
  Vector point{1};
  for (int k : free) point.push_back(parameters.at(k));
  point = to_lattice * point;
  for (Integer& entry : point) entry = floor_divide(entry, to_lattice[0][0]);
  int first = coordinates.rows() - int(parameters.size());
  for (size_t k = 0; k < parameters.size(); ++k) {
    if (dot(coordinates[first + int(k)], point.data(), rank + 1) != parameters[k]) return std::nullopt;
  }
  return point;
}

std::vector<Family> Family::factors(const std::vector<bool>& undivided) const {
  // Each y is labelled by the first that rows link it to. Rows on q alone go to the first factor.
  std::vector<int> labels(dimension);
  std::iota(labels.begin(), labels.end(), 0);
  Matrix links = rows;
  for (int i = 0; i < coordinates.rows(); ++i) {
    if (undivided[i]) links.append(coordinates[i]);
  }
  for (int i = 0; i < links.rows(); ++i) {
    poll_interrupt();
    for (int k = 0, joined = -1; k < dimension; ++k) {
      if (!links[i][rank + 1 + k] || labels[k] == joined) continue;
      int old = std::max(labels[k], joined);
      joined = joined < 0 ? labels[k] : std::min(labels[k], joined);
      std::replace(labels.begin(), labels.end(), old, joined);
    }
  }
  if (std::all_of(labels.begin(), labels.end(), std::logical_not<>())) return {*this};
  Family blank = *this;
  blank.rows = blank.coordinates = Matrix();
  std::map<int, std::vector<int>> columns;
  for (int k = 0; k < dimension; ++k) columns[labels[k]].push_back(rank + 1 + k);
  auto restricted = [&](const Integer* form, int label) {
    Vector row(form, form + rank + 1);
    for (int column : columns[label]) row.push_back(form[column]);
    return row;
  };
  std::map<int, Matrix> own_rows;
  for (int i = 0; i < rows.rows(); ++i) {
    int first = 0;
    while (first < dimension && !rows[i][rank + 1 + first]) ++first;
    int label = first < dimension ? labels[first] : 0;
    Vector row = restricted(rows[i], label);
    own_rows.try_emplace(label, 0, int(row.size())).first->second.append(row);
  }
  std::vector<Family> result;
  for (auto& [label, own] : own_rows) {
    result.push_back(blank);
    result.back().dimension = int(columns[label].size());
    result.back().coordinates = Matrix(0, own.columns());
    for (int i = 0; i < coordinates.rows(); ++i) result.back().coordinates.append(restricted(coordinates[i], label));
    result.back().rows = std::move(own);
  }
  return result;
}

}  // namespace toric
