#include "symmetry/edges.h"

#include "cones/cost.h"

namespace toric {
namespace {

// To take up a subtree costs a pivot for each dimension, so a turn is longer than that.
constexpr int kBasesPerTurn = 100;

}  // namespace

EdgeSearch::EdgeSearch(Matrix tight_rows)
    : rows_(recession_cone(std::move(tight_rows))),
      tree_(Tableau(rows_)),
      unvisited_{tree_.root()},
      edges_(0, rows_.columns() - 1) {}

void EdgeSearch::keep_edges(const Tableau& tableau) {
  for (int column = 1; column <= tableau.dimension(); ++column) {
    if (!is_endless(tableau, column)) continue;
    RowSet growing = RowSet(1) << tableau.tight_row(column);
    for (int row : tableau.loose_rows()) growing |= RowSet(bool(tableau[row][column])) << row;
    if (known_.insert(growing).second) edges_.append(edge_direction(tableau, column));
  }
}

// Turns grow with the work, up to a few milliseconds.
void EdgeSearch::walk_on() {
  const double step = basis_effort(rows_.rows(), edges_.columns());
  const double end = effort_ + std::max(kBasesPerTurn * step, std::min(effort_, 0.005));
  while (!unvisited_.empty() && effort_ < end) {
    Basis top = std::move(unvisited_.back());
    unvisited_.pop_back();
    std::vector<Basis> rest = tree_.walk(top, [&](const Tableau& tableau) {
      keep_edges(tableau);
      return (effort_ += step) < end;
    });
    // The deepest go first, which keeps the list short.
    unvisited_.insert(unvisited_.end(), rest.rbegin(), rest.rend());
  }
}

std::optional<Matrix> EdgeSearch::advance(Clock::time_point deadline) {
  do {
    poll_interrupt();
    walk_on();
    if (unvisited_.empty()) return std::move(edges_);
    if (!description_) description_.emplace(rows_.column_range(1, rows_.columns()));
    if (description_->size() <= kMostEdges && description_->advance_by(effort_)) return description_->rays();
  } while (Clock::now() < deadline);
  return std::nullopt;
}

}  // namespace toric
