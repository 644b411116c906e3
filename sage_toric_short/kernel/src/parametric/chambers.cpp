#include "parametric/chambers.h"

#include "lattice/equations.h"
#include "polyhedra/double_description.h"

namespace toric {
namespace {

void sort_without_repeats(std::vector<int>& numbers) {
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

Matrix rays_of(Matrix constraints) {
  DoubleDescription cone(std::move(constraints));
  cone.advance();
  return cone.rays();
}

// The polytope at a multiple of (1, q), dilated by that factor.
Matrix rows_at(const Family& family, const Vector& point) {
  Matrix rows = family.rows.column_range(family.rank, family.rows.columns());
  for (int i = 0; i < rows.rows(); ++i) rows[i][0] = dot(family.rows[i], point.data(), family.rank + 1);
  return rows;
}

}  // namespace

ChamberComplex::ChamberComplex(const Family& family, const std::vector<Family>& factors)
    : family_(family), factors_(factors) {}

// The sign after an infinitesimal step in the direction, and ever smaller ones along the axes.
int ChamberComplex::side(int wall, const Vector& point, const Vector& direction) const {
  const Vector& form = walls_[wall];
  if (int sign = dot(form, point).sign()) return sign;
  if (int sign = dot(form, direction).sign()) return sign;
  return leading_sign(form.data() + 1, family_.rank);
}

void ChamberComplex::add_wall(Vector form, std::vector<int>& walls) {
  if (!leading_sign(form.data() + 1, family_.rank)) return;
  auto [place, is_new] = wall_numbers_.try_emplace(primitive(std::move(form)), int(walls_.size()));
  if (is_new) {
    walls_.push_back(place->first);
    is_closed_.push_back(side(place->second, family_.inner, family_.inner) > 0);
  }
  walls.push_back(place->second);
}

int ChamberComplex::vertex_of(int factor, const Tableau& tableau) {
  const Matrix& rows = factors_[factor].rows;
  Basis basis = basis_of(tableau);
  std::sort(basis.begin(), basis.end());
  basis.push_back(factor);  // as a key only
  if (auto known = vertex_numbers_.find(basis); known != vertex_numbers_.end()) return known->second;
  int size = factors_[factor].dimension, width = family_.rank + 1;
  auto subtract_tight_offsets = [&](const Integer* row, Integer* form) {
    for (int j = 1; j <= size; ++j) add_multiple(form, -row[j], rows[tableau.tight_row(j)], width);
  };
  Vertex vertex{factor, tableau.denominator(), Matrix(size, size), Matrix(size, width), 1, {}};
  for (int k = 0; k < size; ++k) {
    const Integer* row = tableau[tableau.coordinate_row(k)];
    for (int j = 0; j < size; ++j) vertex.adjugate[k][j] = row[tableau.column_of(basis[j])];
    subtract_tight_offsets(row, vertex.position[k]);
  }
  if (vertex.index != 1) {
    Integer* entries = vertex.position[0];
    Integer divisor = gcd(vertex.index, content(entries, size * width));
    for (int k = 0; k < size * width; ++k) entries[k] = floor_divide(entries[k], divisor);
    vertex.denominator = floor_divide(vertex.index, divisor);
  }
  for (int row : tableau.loose_rows()) {
    Vector slack(width);
    add_multiple(slack.data(), vertex.index, rows[row], width);
    subtract_tight_offsets(tableau[row], slack.data());
    add_wall(std::move(slack), vertex.walls);
  }
  vertices_.push_back(std::move(vertex));
  return vertex_numbers_[basis] = int(vertices_.size()) - 1;
}

// The walls in as many coordinates as leave no line. All chambers have the same lines, and so the same columns.
Matrix ChamberComplex::pointed_rows(const std::vector<int>& walls, std::vector<int>& columns) const {
  Matrix normals(0, family_.rank);
  for (int wall : walls) normals.append(walls_[wall].data() + 1);
  columns = {0};
  for (int column : independent_rows(normals.transposed())) columns.push_back(column + 1);
  Matrix rows(int(walls.size()), int(columns.size()));
  for (int i = 0; i < rows.rows(); ++i) {
    for (int k = 0; k < rows.columns(); ++k) rows[i][k] = walls_[walls[i]][columns[k]];
  }
  return rows;
}

std::vector<int> ChamberComplex::facets_among(std::vector<int> walls) const {
  std::vector<int> columns, facets;
  Tableau tableau(pointed_rows(walls, columns));
  for (size_t i = 0; i < walls.size(); ++i) {
    if (!tableau.drop_if_redundant(int(i))) facets.push_back(walls[i]);
  }
  return facets;
}

// The chamber that the infinitesimal steps of `side` lead into, which must exist. Finite steps are tried, ever
// shorter, until every basis at their end is feasible at the end of the infinitesimal ones too.
int ChamberComplex::entered(const Vector& point, const Vector& direction) {
  for (int64_t bits = 3;; bits *= 2) {
    Integer ratio = power_of_two(bits);
    Vector near = direction;
    add_multiple(near, ratio * ratio, point);
    for (int k = 1; k <= family_.rank; ++k) {
      for (Integer& entry : near) entry *= ratio;
      near[k] += 1;
    }
    Chamber chamber;
    std::vector<int> walls;
    std::vector<bool> is_seen;
    bool is_right = true;
    for (int factor = 0; factor < int(factors_.size()) && is_right; ++factor) {
      Tableau start(rows_at(factors_[factor], near));
      if (!(is_right = start.feasible())) break;
      BasisTree tree(std::move(start));
      tree.walk(tree.root(), [&](const Tableau& tableau) {
        chamber.vertices.push_back(vertex_of(factor, tableau));
        is_seen.resize(walls_.size());
        for (int wall : vertices_[chamber.vertices.back()].walls) {
          if (is_seen[wall]) continue;
          is_seen[wall] = true;
          walls.push_back(wall);
          is_right = is_right && side(wall, point, direction) > 0;
        }
        return is_right;
      });
    }
    if (!is_right) continue;
    sort_without_repeats(walls);
    sort_without_repeats(chamber.vertices);
    chamber.facets = facets_among(std::move(walls));
    auto [place, is_new] = chamber_numbers_.try_emplace(chamber.facets, int(chambers_.size()));
    if (is_new) chambers_.push_back(std::move(chamber));
    return place->second;
  }
}

int ChamberComplex::recall(const Vector& point) {
  auto is_inside = [&](int wall) { return side(wall, point, family_.inner) > 0; };
  for (size_t i = 0; i < chambers_.size(); ++i) {
    int number = int((last_found_ + i) % chambers_.size());
    const std::vector<int>& facets = chambers_[number].facets;
    if (std::all_of(facets.begin(), facets.end(), is_inside)) return last_found_ = number;
  }
  return -1;
}

int ChamberComplex::find(const Vector& point) {
  if (int known = recall(point); known >= 0) return known;
  if (family_.is_empty || !Tableau(rows_at(family_, point)).feasible()) return -1;
  return last_found_ = entered(point, family_.inner);
}

std::vector<int> ChamberComplex::list() {
  std::vector<int> found;
  if (family_.is_empty) return found;
  Tableau whole(family_.rows);
  std::map<int, int> is_outer;
  auto bounds_support = [&](int wall) {
    auto [place, is_new] = is_outer.try_emplace(wall);
    if (is_new) {
      Vector form = walls_[wall];
      form.resize(family_.rows.columns());
      whole.set_objective(form.data());
      place->second = whole.maximize(whole.objective_row(), -1) && whole[whole.objective_row()][0].sign() >= 0;
    }
    return place->second;
  };
  // Chambers meet face to face, so the sum of a facet's rays names it from both sides.
  std::map<Vector, int> uncrossed;
  std::vector<Vector> pending;
  for (int number = entered(family_.inner, family_.inner);;) {
    found.push_back(number);
    const std::vector<int>& facets = chambers_[number].facets;
    std::vector<int> columns;
    Matrix rows = pointed_rows(facets, columns);
    rows.append(Matrix::identity(rows.columns())[0]);
    Matrix rays = rays_of(rows);
    for (size_t i = 0; i < facets.size(); ++i) {
      if (bounds_support(facets[i])) continue;
      Vector middle(family_.rank + 1);
      for (int r = 0; r < rays.rows(); ++r) {
        if (dot(rows[int(i)], rays[r], rays.columns())) continue;
        for (int k = 0; k < rays.columns(); ++k) middle[columns[k]] += rays[r][k];
      }
      if (uncrossed.erase(middle)) continue;
      uncrossed[middle] = facets[i];
      pending.push_back(std::move(middle));
    }
    while (!pending.empty() && !uncrossed.count(pending.back())) pending.pop_back();
    if (pending.empty()) return found;
    Vector outwards = negated(walls_[uncrossed[pending.back()]]);
    outwards[0] = 0;
    number = entered(pending.back(), outwards);
  }
}

// By Farkas's lemma: the nonnegative combinations of the rows in which y cancels.
std::vector<int> ChamberComplex::support() {
  std::vector<int> walls;
  if (family_.is_empty) return walls;
  Matrix relations =
      split_lattice(family_.rows.column_range(family_.rank + 1, family_.rows.columns()).transposed()).kernel;
  if (!relations.rows()) return walls;
  Matrix forms = rays_of(relations.transposed()) * (relations * family_.rows.column_range(0, family_.rank + 1));
  for (int i = 0; i < forms.rows(); ++i) add_wall(forms.row(i), walls);
  sort_without_repeats(walls);
  return facets_among(std::move(walls));
}

}  // namespace toric
