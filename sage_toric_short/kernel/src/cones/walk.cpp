#include "cones/walk.h"

#include <set>

#include "cones/tree_sample.h"

namespace toric {
namespace {

// To try a tied row may cost as much as to break all the ties, and a thousand rows may tie.
constexpr int kMostTried = 3;

// Positive if the first row ends the column's edge sooner, before any perturbation.
inline int plain_order(const Tableau& tableau, int column, int first, int second) {
  return compare_products(tableau[first][0], tableau[second][column], tableau[second][0], tableau[first][column]);
}

}  // namespace

Basis basis_of(const Tableau& tableau) {
  Basis basis;
  for (int column = 1; column <= tableau.dimension(); ++column) basis.push_back(tableau.tight_row(column));
  return basis;
}

bool is_endless(const Tableau& tableau, int column) {
  const auto& loose = tableau.loose_rows();
  return std::none_of(loose.begin(), loose.end(), [&](int row) { return tableau[row][column].sign() < 0; });
}

Vector edge_direction(const Tableau& tableau, int column) {
  Vector ray(tableau.dimension());
  for (int k = 0; k < tableau.dimension(); ++k) ray[k] = tableau[tableau.coordinate_row(k)][column];
  return primitive(std::move(ray));
}

BasisTree::BasisTree(Tableau feasible) : root_(std::move(feasible)), by_perturbation_(root_.loose_rows()) {
  // The root stays feasible because its loose rows are relaxed most, and it alone minimises the objective.
  std::sort(by_perturbation_.begin(), by_perturbation_.end());
  for (int row : root()) by_perturbation_.push_back(row);
  root_.set_objective_to_tight_sum();
}

Basis BasisTree::root() const {
  Basis basis = basis_of(root_);
  std::sort(basis.begin(), basis.end());
  return basis;
}

// Of two rows that tie in the plain ratio test.
bool BasisTree::blocks_sooner(const Tableau& tableau, int column, int first, int second) const {
  const Integer *a = tableau[first], *b = tableau[second];
  // The row that is relaxed most decides, of these two and the tight ones on which they differ.
  auto rank = [&](int row) { return root_.column_of(row) ? row + root_.inequalities() : row; };
  int deciding = std::min(rank(first), rank(second));
  bool is_sooner = deciding == rank(second);
  for (int k = 1; k <= tableau.dimension(); ++k) {
    int own = rank(tableau.tight_row(k));
    if (own > deciding) continue;
    if (int order = compare_products(a[k], b[column], b[k], a[column])) deciding = own, is_sooner = order < 0;
  }
  return is_sooner;
}

// Whether, after this pivot, the row would be the first with a negative cost.
bool BasisTree::leads_back(const Tableau& tableau, int column, int row) const {
  const Integer *cost = tableau[tableau.objective_row()], *entries = tableau[row];
  for (int k = 1; k <= tableau.dimension(); ++k) {
    if (k == column || tableau.tight_row(k) > row) continue;
    if (compare_products(cost[k], entries[column], cost[column], entries[k]) > 0) return false;
  }
  return true;
}

// The row that ends the column's edge, if the simplex method would come back along that edge; else -1.
int BasisTree::child_row(const Tableau& tableau, int column) const {
  const Integer* cost = tableau[tableau.objective_row()];
  if (cost[column].sign() <= 0) return -1;
  // The ties in the plain ratio test are broken only if one of the tied rows would lead back, which is rare.
  int blocking = -1;
  bool is_tied = false;
  for (int row : tableau.loose_rows()) {
    if (tableau[row][column].sign() >= 0) continue;
    int order = blocking < 0 ? 1 : plain_order(tableau, column, row, blocking);
    if (order >= 0) blocking = row, is_tied = !order;
  }
  if (!is_tied) return blocking >= 0 && leads_back(tableau, column, blocking) ? blocking : -1;
  auto is_among_first = [&](int row) {
    return tableau[row][column].sign() < 0 && !plain_order(tableau, column, row, blocking);
  };
  const auto& loose = tableau.loose_rows();
  int tried = 0;
  for (int row : loose) {
    if (!is_among_first(row) || !leads_back(tableau, column, row)) continue;
    if (++tried > kMostTried) {
      int first = blocking_row(tableau, column);
      return leads_back(tableau, column, first) ? first : -1;
    }
    auto is_sooner = [&](int other) {
      return other != row && is_among_first(other) && blocks_sooner(tableau, column, other, row);
    };
    if (std::none_of(loose.begin(), loose.end(), is_sooner)) return row;
  }
  return -1;
}

int BasisTree::blocking_row(const Tableau& tableau, int column) const {
  int blocking = -1;
  for (int row : tableau.loose_rows()) {
    if (tableau[row][column].sign() >= 0) continue;
    int order = blocking < 0 ? 1 : plain_order(tableau, column, row, blocking);
    if (order > 0 || (!order && blocks_sooner(tableau, column, row, blocking))) blocking = row;
  }
  return blocking;
}

bool BasisTree::climb(Tableau& tableau) const {
  int column = 0;
  for (int k = 1; k <= tableau.dimension(); ++k) {
    if (tableau[tableau.objective_row()][k].sign() >= 0) continue;
    if (!column || tableau.tight_row(k) < tableau.tight_row(column)) column = k;
  }
  if (column) tableau.pivot(blocking_row(tableau, column), column);
  return column;
}

std::vector<Basis> BasisTree::walk(const Basis& top, const std::function<bool(const Tableau&)>& visit) const {
  struct Step {
    int column, released_row;
  };
  std::vector<Step> path;
  std::vector<Basis> unvisited;
  Tableau tableau = root_;
  tableau.move_to(top);
  bool descending = visit(tableau);
  for (int column = 1; column <= tableau.dimension() || !path.empty(); ++column) {
    if (column > tableau.dimension()) {
      column = path.back().column;
      tableau.pivot(path.back().released_row, column);
      path.pop_back();
      continue;
    }
    int row = child_row(tableau, column);
    if (row < 0) continue;
    if (descending) {
      path.push_back({column, tableau.tight_row(column)});
      tableau.pivot(row, column);
      descending = visit(tableau);
      column = 0;
    } else {
      unvisited.push_back(basis_of(tableau));
      unvisited.back()[column - 1] = row;
    }
  }
  return unvisited;
}

double BasisTree::sample(const Basis& top, WordStream& random,
                         const std::function<double(const Tableau&)>& cost) const {
  Tableau start = root_;
  start.move_to(top);
  auto child = [&](const Tableau& tableau, int k) { return child_row(tableau, k + 1); };
  auto descend = [](const Tableau& from, int row, int k, Tableau& to) { return (to = from).pivot(row, k + 1), true; };
  return sample_tree(std::move(start), root_.dimension(), random, child, descend, cost);
}

std::vector<Vector> extreme_rays(Matrix inequalities) {
  BasisTree tree{Tableau(recession_cone(std::move(inequalities)))};
  std::set<Vector> rays;
  tree.walk(tree.root(), [&](const Tableau& tableau) {
    for (int column = 1; column <= tableau.dimension(); ++column) {
      if (is_endless(tableau, column)) rays.insert(edge_direction(tableau, column));
    }
    return true;
  });
  return {rays.begin(), rays.end()};
}

}  // namespace toric
