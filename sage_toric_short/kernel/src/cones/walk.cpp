#include "cones/walk.h"

#include <set>

#include "cones/tree_sample.h"

namespace toric {
Basis basis_of(const Tableau& tableau) {
  Basis basis;
  for (int column = 1; column <= tableau.dimension(); ++column) basis.push_back(tableau.tight_row(column));
  return basis;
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

bool BasisTree::blocks_sooner(const Tableau& tableau, int column, int first, int second) const {
  const Integer *a = tableau[first], *b = tableau[second];
  if (int order = compare_products(a[0], b[column], b[0], a[column])) return order > 0;
  for (int row : by_perturbation_) {
    if (row == first || row == second) return row == second;
    int k = tableau.column_of(row);
    if (!k) continue;
    if (int order = compare_products(a[k], b[column], b[k], a[column])) return order < 0;
  }
  return false;
}

// The row that ends the column's edge, if the simplex method would come back along that edge; else -1.
int BasisTree::child_row(const Tableau& tableau, int column) const {
  const Integer* cost = tableau[tableau.objective_row()];
  if (cost[column].sign() <= 0) return -1;
  int blocking = -1;
  for (int row : tableau.loose_rows()) {
    if (tableau[row][column].sign() >= 0) continue;
    if (blocking < 0 || blocks_sooner(tableau, column, row, blocking)) blocking = row;
  }
  if (blocking < 0) return -1;
  const Integer* entries = tableau[blocking];
  for (int k = 1; k <= tableau.dimension(); ++k) {
    if (k == column || tableau.tight_row(k) > blocking) continue;
    if (compare_products(cost[k], entries[column], cost[column], entries[k]) > 0) return -1;
  }
  return blocking;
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
  for (int i = 0; i < inequalities.rows(); ++i) inequalities[i][0] = 0;
  BasisTree tree{Tableau(inequalities)};
  std::set<Vector> rays;
  tree.walk(tree.root(), [&](const Tableau& tableau) {
    const auto& loose = tableau.loose_rows();
    for (int column = 1; column <= tableau.dimension(); ++column) {
      if (std::any_of(loose.begin(), loose.end(), [&](int row) { return tableau[row][column].sign() < 0; })) continue;
      Vector ray(tableau.dimension());
      for (int k = 0; k < tableau.dimension(); ++k) ray[k] = tableau[tableau.coordinate_row(k)][column];
      rays.insert(primitive(std::move(ray)));
    }
    return true;
  });
  return {rays.begin(), rays.end()};
}

}  // namespace toric
