#include "cones/unimodular_walk.h"

namespace toric {
namespace {

constexpr int kConstantBits = 61, kBasesPerLook = 32;

uint64_t bit(int place) { return uint64_t(1) << place; }
int lowest(uint64_t word) { return __builtin_ctzll(word); }

}  // namespace

std::optional<UnimodularWalk> UnimodularWalk::over(const BasisTree& tree, const Matrix& inequalities) {
  const Tableau& tableau = tree.root_tableau();
  if (tableau.denominator() != 1 || tableau.inequalities() > kMostRows) return std::nullopt;
  UnimodularWalk walk;
  walk.row_of_ = tree.by_perturbation();
  walk.rank_of_.assign(tableau.inequalities(), -1);
  for (int rank = 0; rank < int(walk.row_of_.size()); ++rank) {
    walk.rank_of_[walk.row_of_[rank]] = rank;
    walk.earlier_.push_back(0);
    for (int other = 0; other < int(walk.row_of_.size()); ++other) {
      if (walk.row_of_[other] < walk.row_of_[rank]) walk.earlier_[rank] |= bit(other);
    }
  }
  Node& root = walk.root_ = {};
  for (int column = 1; column <= tableau.dimension(); ++column) {
    int rank = walk.rank_of_[tableau.tight_row(column)];
    root.rising = root.tight |= bit(rank);
    root.cost[rank] = 1, root.ray[rank] = uint8_t(column - 1);
  }
  for (int number : tableau.loose_rows()) {
    const Integer* entries = tableau[number];
    if (entries[0].bits() > kConstantBits) return std::nullopt;
    Row& row = root.loose[walk.loose_count_++] = {0, 0, entries[0].small(), walk.rank_of_[number]};
    for (int column = 1; column <= tableau.dimension(); ++column) {
      if (!entries[column]) continue;
      if (abs(entries[column]) != 1) return std::nullopt;
      (entries[column].sign() > 0 ? row.plus : row.minus) |= bit(walk.rank_of_[tableau.tight_row(column)]);
    }
  }
  walk.root_cone_.assign(tableau, inequalities, 1);
  return walk;
}

// Returns whether the result still has the form.
bool UnimodularWalk::pivot(const Node& from, int loose, int leaving, Node& to, EdgeStep& step) const {
  // The leaving row, solved for.
  const Row& entering = from.loose[loose];
  const uint64_t out = bit(leaving), in = bit(entering.rank);
  const bool is_reversed = entering.minus & out;
  const Row solved = is_reversed ? Row{entering.plus, (entering.minus ^ out) | in, entering.constant, leaving}
                                 : Row{entering.minus | in, entering.plus ^ out, -entering.constant, leaving};
  uint64_t clashes = 0, magnitudes = 0;
  for (int i = 0; i < loose_count_; ++i) {
    const Row& row = from.loose[i];
    const uint64_t adds = -(row.plus >> leaving & 1), subtracts = -(row.minus >> leaving & 1);
    const uint64_t plus = (solved.plus & adds) | (solved.minus & subtracts);
    const uint64_t minus = (solved.minus & adds) | (solved.plus & subtracts);
    const int64_t constant = row.constant + int64_t(solved.constant & adds) - int64_t(solved.constant & subtracts);
    clashes |= (row.plus & plus) | (row.minus & minus);
    magnitudes |= std::abs(constant);
    to.loose[i] = {(row.plus | plus) & ~(row.minus | minus | out), (row.minus | minus) & ~(row.plus | plus | out),
                   constant, row.rank};
  }
  if (clashes || magnitudes >> kConstantBits) return false;
  to.loose[loose] = solved;

  // The objective is a sum of fewer than 64 rows, so its entries fit.
  std::memcpy(to.cost, from.cost, sizeof to.cost), std::memcpy(to.ray, from.ray, sizeof to.ray);
  const int cost = from.cost[leaving];
  const uint64_t changed = solved.plus | solved.minus | out;
  uint64_t rising = from.rising & ~changed, falling = from.falling & ~changed;
  auto set_cost = [&](int rank, int value) {
    to.cost[rank] = int8_t(value);
    rising |= uint64_t(value > 0) << rank, falling |= uint64_t(value < 0) << rank;
  };
  int gainers = 0, losers = 0;
  for (uint64_t word = solved.plus & ~in; word; word &= word - 1) {
    set_cost(lowest(word), from.cost[lowest(word)] + cost);
    step.gaining[gainers++] = from.ray[lowest(word)];
  }
  for (uint64_t word = solved.minus & ~in; word; word &= word - 1) {
    set_cost(lowest(word), from.cost[lowest(word)] - cost);
    step.losing[losers++] = from.ray[lowest(word)];
  }
  set_cost(entering.rank, is_reversed ? -cost : cost);
  to.tight = from.tight ^ out ^ in, to.rising = rising, to.falling = falling;
  step.ray = to.ray[entering.rank] = from.ray[leaving];
  step.length = solved.constant, step.is_reversed = is_reversed, step.gainers = gainers, step.losers = losers;
  return true;
}

// As BasisTree::child_row, for all columns at once: which of two rows blocks sooner does not depend on the column.
void UnimodularWalk::find_children(Node& node) const {
  int children = 0;
  for (int i = 0; i < loose_count_; ++i) {
    const Row& row = node.loose[i];
    const uint64_t earlier = earlier_[row.rank];
    uint64_t columns = row.minus & node.rising;
    if (!columns || node.falling & earlier & ~row.plus) continue;
    for (int k = 0; k < loose_count_; ++k) {
      const Row& other = node.loose[k];
      bool is_sooner = other.constant < row.constant;
      if (other.constant == row.constant && k != i) {
        uint64_t differing = (other.plus ^ row.plus) | (other.minus ^ row.minus) | bit(other.rank) | bit(row.rank);
        uint64_t is_higher = (other.plus & ~row.plus) | (row.minus & ~other.minus) | bit(row.rank);
        is_sooner = is_higher & differing & -differing;
      }
      columns &= ~(other.minus & -uint64_t(is_sooner));
    }
    if (!columns) continue;
    // After the pivot, no earlier row may have a negative cost.
    int least = 1, most = INT8_MAX;
    for (uint64_t word = row.plus & earlier & node.falling; word; word &= word - 1) {
      least = std::max(least, -node.cost[lowest(word)]);
    }
    for (uint64_t word = row.minus & earlier; word; word &= word - 1)
      most = std::min<int>(most, node.cost[lowest(word)]);
    for (; columns; columns &= columns - 1) {
      int leaving = lowest(columns);
      node.child[children] = {uint8_t(leaving), uint8_t(i)};
      children += node.cost[leaving] >= least && node.cost[leaving] <= most;
    }
  }
  node.children = children;
}

Basis UnimodularWalk::basis_of(uint64_t tight) const {
  Basis basis;
  for (; tight; tight &= tight - 1) basis.push_back(row_of_[lowest(tight)]);
  return basis;
}

UnimodularWalk::Outcome UnimodularWalk::walk(const Basis& top, EdgeFollower& follower,
                                             const ShouldYield& should_yield) const {
  // Nodes are long and mostly unused, so they are kept from one walk to the next.
  thread_local std::vector<Node> nodes(2 * kMostRows);
  std::vector<Node>& levels = nodes;
  Outcome outcome;
  EdgeStep step;
  size_t depth = 0;
  levels[0] = root_;
  follower.start(root_cone_);
  uint64_t wanted = 0;
  for (int row : top) wanted |= rank_of_[row] < 0 ? 0 : bit(rank_of_[row]);
  while (levels[depth].tight != wanted) {
    const Node& node = levels[depth];
    auto exchangeable = [&](int i) { return (node.loose[i].plus | node.loose[i].minus) & ~wanted; };
    int i = 0;
    while (i < loose_count_ && !(wanted & bit(node.loose[i].rank) && exchangeable(i))) ++i;
    if (i == loose_count_ || !pivot(node, i, lowest(exchangeable(i)), levels[depth + 1], step)) return {0, {top}, {}};
    step.depth = ++depth;
    follower.follow(step);
  }

  const size_t first = depth;
  std::vector<Basis>* leftovers = nullptr;
  auto enter = [&] {
    follower.add_reached(depth);
    find_children(levels[depth]);
    if (++outcome.visited % kBasesPerLook) return;
    poll_interrupt();
    if (should_yield()) leftovers = &outcome.unvisited;
  };
  for (enter(); depth > first || levels[depth].children;) {
    if (depth + 1 == levels.size()) levels.emplace_back();
    Node& node = levels[depth];
    if (!node.children) {
      --depth;
      continue;
    }
    auto [leaving, loose] = node.child[--node.children];
    if (!leftovers && pivot(node, loose, leaving, levels[depth + 1], step)) {
      step.depth = ++depth;
      follower.follow(step);
      enter();
      continue;
    }
    (leftovers ? *leftovers : outcome.refused)
        .push_back(basis_of(node.tight ^ bit(leaving) ^ bit(node.loose[loose].rank)));
    // To begin a subtree costs the general walk as much as dozens of its bases.
    if (!leftovers && int64_t(outcome.refused.size()) > 2 + outcome.visited / 64) leftovers = &outcome.refused;
  }
  if (!leftovers && should_yield()) outcome.unvisited = std::exchange(outcome.refused, {});
  return outcome;
}

}  // namespace toric
