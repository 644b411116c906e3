#include "cones/decomposition.h"

#include <cmath>

#include "arithmetic/rows.h"
#include "lattice/lll.h"
#include "support/interrupt.h"

namespace toric {
namespace {

// Up to this index, running through the group is quicker than lattice reduction, and finds the best vector.
constexpr int kGroupSearchIndex = 200;

// Rewrites combinations of the adjugate's rows for a child, in which one normal is exchanged for the new one.
class Exchange {
 public:
  Exchange(const Vector& normal, int column, const Integer& index)
      : flipped_(normal[column].sign() < 0),
        column_(column),
        opposite_(flipped_ ? negated(normal) : Vector()),
        elimination_((flipped_ ? opposite_ : normal).data(), int(normal.size()), column, index) {}

  void apply(Integer* row) const {
    elimination_.apply(row);
    if (flipped_) row[column_].negate();
  }
  void apply(Matrix& rows) const {
    for (int k = 0; k < rows.rows(); ++k) apply(rows[k]);
  }

 private:
  bool flipped_;
  int column_;
  Vector opposite_;
  Elimination elimination_;
};

}  // namespace

Decomposer::Decomposer(LeafIndices leaves) : leaves_(leaves) {}

// A guess at the work below a cone of this index.
double Decomposer::cost(double index) const { return std::sqrt(index); }

void Decomposer::shortest_in_group(const Cone& cone, Vector& normal) {
  group_.assign(cone);
  int order = group_.order(), best = 0;
  for (int index = int(small_costs_.size()); index <= order / 2; ++index) small_costs_.push_back(cost(index));
  double least = HUGE_VAL;
  for (int element = 1; element < order; ++element) {
    double total = 0;
    for (int j = 0; j < cone.dimension(); ++j) {
      int entry = group_[element][j];
      total += small_costs_[std::min(entry, order - entry)];
    }
    if (total < least) least = total, best = element;
  }
  for (int j = 0; j < cone.dimension(); ++j) {
    int entry = group_[best][j];
    normal[j] = 2 * entry <= order ? entry : entry - order;
  }
}

void Decomposer::shortest_in_reduced_basis(Cone& cone, Vector& normal) {
  if (!cone.reduced.rows()) cone.reduced = cone.adjugate;
  Matrix& basis = cone.reduced;
  lll_reduce(basis);
  int size = cone.dimension();
  // Only ratios of costs matter, so long numbers are scaled to fit a double.
  double shift = std::max<double>(0, double(basis.largest_bits()) - 900), least = HUGE_VAL;
  Vector candidate(size);
  auto consider = [&](int first, int second, int factor) {
    double total = 0;
    bool nonzero = false;
    for (int j = 0; j < size && total < least; ++j) {
      Integer& entry = candidate[j] = basis[first][j];
      entry.add_product(factor, basis[second][j]);
      if (abs(entry + entry) > cone.index) entry -= round_divide(entry, cone.index) * cone.index;
      if (!entry) continue;
      nonzero = true;
      total += cost(entry.is_small() && !shift ? std::abs(double(entry.small())) : std::exp2(entry.log2() - shift));
    }
    if (nonzero && total < least) least = total, normal = candidate;
  };
  for (int i = 0; i < size; ++i) consider(i, i, 0);
  for (int i = 0; i < size; ++i) {
    for (int k = 0; k < i; ++k) consider(i, k, 1), consider(i, k, -1);
  }
}

void Decomposer::choose_normal(Level& level) {
  Cone& cone = level.cone;
  level.normal.resize(cone.dimension());
  if (cone.index <= kGroupSearchIndex) {
    shortest_in_group(cone, level.normal);
  } else {
    shortest_in_reduced_basis(cone, level.normal);
  }
  // With no positive coefficient the new cones and the old one would cover all of space.
  if (std::none_of(level.normal.begin(), level.normal.end(), [](const Integer& a) { return a.sign() > 0; })) {
    for (Integer& entry : level.normal) entry.negate();
  }
  level.next_child = 0;
}

void Decomposer::make_child(const Level& parent, int column, Cone& child) const {
  const Cone& cone = parent.cone;
  child.sign = cone.sign * parent.normal[column].sign();
  child.index = abs(parent.normal[column]);
  child.origin = cone.origin;
  child.heights = cone.heights;
  child.height_denominator = cone.height_denominator;
  child.period = cone.period;
  child.adjugate = cone.adjugate;
  child.rays = cone.rays;
  child.leanings = cone.leanings;
  Exchange exchange(parent.normal, column, cone.index);
  exchange.apply(child.adjugate);
  if (child.index > kGroupSearchIndex) exchange.apply(child.reduced = cone.reduced);
  if (!cone.is_primal()) {
    child.heights[column] = floor_divide(dot(parent.normal, cone.heights), cone.index);
    if (!cone.leanings.empty()) child.leanings[column] = floor_divide(dot(parent.normal, cone.leanings), cone.index);
    return;
  }
  exchange.apply(child.heights.data());
  exchange.apply(child.leanings.data());
  for (int k = 0; k < cone.dimension(); ++k) {
    Integer sum;
    for (int j = 0; j < cone.dimension(); ++j) sum.add_product(parent.normal[j], cone.rays[j][k]);
    child.rays[column][k] = floor_divide(sum, cone.index);
  }
}

bool Decomposer::decompose(Cone& cone, const std::function<bool(const Cone&)>& visit, std::vector<Cone>& unvisited) {
  if (leaves_.contains(cone)) return visit(cone);
  if (levels_.empty()) levels_.emplace_back();
  std::swap(levels_[0].cone, cone);
  choose_normal(levels_[0]);
  bool descending = true;
  for (int depth = 0; depth >= 0;) {
    poll_interrupt();
    if (int(levels_.size()) == depth + 1) levels_.emplace_back();
    Level &parent = levels_[depth], &child = levels_[depth + 1];
    int column = parent.next_child++;
    if (column == parent.cone.dimension()) {
      --depth;
      continue;
    }
    if (!parent.normal[column]) continue;
    make_child(parent, column, child.cone);
    if (!descending) {
      unvisited.push_back(child.cone);
    } else if (leaves_.contains(child.cone)) {
      descending = visit(child.cone);
    } else {
      choose_normal(child);
      ++depth;
    }
  }
  return descending;
}

double Decomposer::descend(Cone& cone, WordStream& random) {
  double weight = 1;
  for (Level level; !leaves_.contains(cone) && weight < 1e30;) {
    poll_interrupt();
    std::swap(level.cone, cone);
    choose_normal(level);
    // A child of a larger index has more below it.
    double all = 0, own = 0;
    int chosen = 0;
    for (int j = 0; j < level.cone.dimension(); ++j) {
      if (!level.normal[j]) continue;
      double size = 1 + abs(level.normal[j]).log2();
      if (random.fraction() * (all += size) < size) chosen = j, own = size;
    }
    make_child(level, chosen, cone);
    weight *= all / own;
  }
  return weight;
}

}  // namespace toric
