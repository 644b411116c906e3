#include "recursion/order.h"

#include <array>
#include <cmath>
#include <numeric>

#include "arithmetic/modular.h"
#include "support/interrupt.h"

namespace toric::recursion {
namespace {

constexpr double kShareOfCost = 0.15;
constexpr double kHopeless = 1e4;  // seconds that a small gain would not mend

// 256 log2(n), roughly. It is an integer, so that sums of them can be undone and compared exactly.
int64_t scaled_log(int64_t n) {
  int bits = 63 - __builtin_clzll(n | 1);
  return 256 * bits + int64_t(uint64_t(n) << (63 - bits) >> 55 & 255);
}

// A quick guess at the logarithm of the number of states, as variables are placed and taken back. Rows that have
// only one variable placed share it as their coordinate; any other open row has its own.
class Frontier {
 public:
  explicit Frontier(const Model& model) : model_(model), rows_(model.rows.size()), sharers_(model.most.size()) {}

  int64_t width() const { return width_; }
  int placed_in(int row) const { return rows_[row].placed; }
  void move(int variable, int sign) {
    for (auto [i, coefficient] : model_.columns[variable]) {
      Partial& row = rows_[i];
      const Model::Line& line = model_.rows[i];
      if (row.placed == 1 && !--sharers_[row.variables]) width_ -= scaled_log(model_.most[row.variables] + 1);
      row.placed += sign, row.variables ^= variable;
      (coefficient < 0 ? row.low : row.high) += sign * coefficient * model_.most[variable];
      if (row.placed == 1 && !sharers_[row.variables]++) width_ += scaled_log(model_.most[row.variables] + 1);
      width_ -= std::exchange(row.width, 0);
      if (row.placed < 2 || row.placed == int(line.terms.size())) continue;
      int64_t low = std::max(row.low, line.low - (line.greatest - row.high));
      int64_t high = std::min(row.high, line.high - (line.least - row.low));
      width_ += row.width = scaled_log(std::max<int64_t>(1, high - low + 1));
    }
  }

 private:
  struct Partial {
    int placed = 0, variables = 0;  // the second is their exclusive or
    int64_t low = 0, high = 0, width = 0;
  };

  const Model& model_;
  std::vector<Partial> rows_;
  std::vector<int> sharers_;
  int64_t width_ = 0;
};

// Equal columns come together, so that they widen the states as one variable would. Large steps come first: they
// reach few states, and leave the small ones to fill the gaps.
std::vector<int> by_columns(const Model& model) {
  std::vector<int> order = model.variables;
  auto precedes = [](Model::Term a, Model::Term b) {
    return std::tuple(a.index, -std::abs(a.coefficient), a.coefficient) <
           std::tuple(b.index, -std::abs(b.coefficient), b.coefficient);
  };
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
    const auto &left = model.columns[a], &right = model.columns[b];
    return std::lexicographical_compare(left.begin(), left.end(), right.begin(), right.end(), precedes);
  });
  return order;
}

// For rows that overlap much, as windows on a line do: goes from the shortest row to the most similar one, again and
// again, and takes the variables by the first and the last row that they meet on that way.
std::vector<int> along_overlaps(const Model& model, std::vector<int> order) {
  int count = int(model.rows.size()), row = 0;
  std::vector<int> place(count, -1), shared(count);
  auto length = [&](int i) { return int64_t(model.rows[i].terms.size()); };
  for (int i = 0; i < count; ++i) row = length(i) < length(row) ? i : row;
  for (int k = 0; k < count; ++k) {
    poll_interrupt();
    place[row] = k;
    std::fill(shared.begin(), shared.end(), 0);
    for (Model::Term entry : model.rows[row].terms) {
      for (Model::Term other : model.columns[entry.index]) ++shared[other.index];
    }
    int next = -1;
    for (int i = 0; i < count; ++i) {
      if (place[i] < 0 && (next < 0 || shared[i] * length(next) > shared[next] * length(i))) next = i;
    }
    row = next;
  }
  std::vector<std::pair<int, int>> spans(model.most.size(), {count, 0});
  for (int j : order) {
    for (Model::Term entry : model.columns[j]) {
      spans[j] = {std::min(spans[j].first, place[entry.index]), std::max(spans[j].second, place[entry.index])};
    }
  }
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return spans[a] < spans[b]; });
  return order;
}

// A group is the variables of a row, or one variable that is in no such row. Rows of at least so many entries count.
constexpr size_t kEveryRow = 2, kLongRows = 3, kNoRow = SIZE_MAX;

// Places the group that widens the states least, again and again.
// Ties go to the group beside the oldest open row, which sweeps a grid from one end; the first is `start`, if given.
std::vector<int> greedy(const Model& model, const std::vector<int>& base, size_t least_entries, int start) {
  std::vector<std::vector<int>> groups(model.rows.size());
  for (int j : base) {
    bool is_alone = true;
    for (auto [i, coefficient] : model.columns[j]) {
      if (model.rows[i].terms.size() >= least_entries) groups[i].push_back(j), is_alone = false;
    }
    if (is_alone) groups.push_back({j});
  }
  auto drop_empty_groups = [&] {
    groups.erase(std::remove_if(groups.begin(), groups.end(), [](auto& group) { return group.empty(); }), groups.end());
  };
  Frontier frontier(model);
  std::vector<int> order, met(model.most.size(), INT32_MAX);
  std::vector<char> is_placed(model.most.size());
  for (drop_empty_groups(); !groups.empty(); drop_empty_groups()) {
    poll_interrupt();
    size_t best = order.empty() && start >= 0 ? start % groups.size() : 0;
    std::pair<int64_t, int> least{INT64_MAX, 0};
    for (size_t g = 0; g < groups.size() && (start < 0 || !order.empty()); ++g) {
      int oldest = INT32_MAX;
      for (int j : groups[g]) oldest = std::min(oldest, met[j]);
      if (oldest == INT32_MAX && frontier.width()) continue;
      int64_t peak = 0;
      for (int j : groups[g]) frontier.move(j, 1), peak = std::max(peak, frontier.width());
      std::pair score(3 * peak + frontier.width(), oldest);
      for (int j : groups[g]) frontier.move(j, -1);
      if (score < least) least = score, best = g;
    }
    for (int j : groups[best]) {
      for (auto [i, coefficient] : model.columns[j]) {
        if (frontier.placed_in(i)) continue;
        for (auto [other, unused] : model.rows[i].terms) met[other] = std::min(met[other], int(order.size()));
      }
      frontier.move(j, 1);
      is_placed[j] = true;
      order.push_back(j);
    }
    for (auto& group : groups) {
      group.erase(std::remove_if(group.begin(), group.end(), [&](int j) { return is_placed[j]; }), group.end());
    }
  }
  return order;
}

// Where rows keep variables in order, follows one rising chain after another. The states of a chain are few.
std::vector<int> by_chains(const Model& model, bool last_on_ties) {
  std::vector<int> order, ready, waiting(model.most.size());
  for (int j : model.variables) {
    if (!(waiting[j] = int(model.below[j].size()))) ready.push_back(j);
  }
  for (size_t fresh = 0; !ready.empty();) {
    // Those from `fresh` on go on from the last variable. The one that finishes the most rows is next.
    size_t best = fresh < ready.size() ? fresh : 0;
    for (size_t k = best + 1; k < ready.size(); ++k) {
      if (model.below[ready[k]].size() + last_on_ties > model.below[ready[best]].size()) best = k;
    }
    order.push_back(ready[best]);
    ready.erase(ready.begin() + best);
    fresh = ready.size();
    for (int j : model.above[order.back()]) {
      if (!--waiting[j]) ready.push_back(j);
    }
  }
  // A cycle of such rows is never ready.
  std::copy_if(model.variables.begin(), model.variables.end(), std::back_inserter(order),
               [&](int j) { return waiting[j]; });
  return order;
}

// Moves a stretch of the order elsewhere, or reverses it.
std::vector<int> varied(std::vector<int> order, WordStream& random) {
  size_t size = order.size(), first = random.next() % (size - 1);
  size_t length = 2 + random.next() % std::min<size_t>(size - first - 1, size_t(2) << random.next() % 6);
  auto begin = order.begin() + first, end = begin + length;
  uint64_t kind = random.next() % 4;
  if (kind == 0) {
    std::reverse(begin, end);
  } else {
    std::rotate(begin, kind == 1 ? begin + 1 : kind == 2 ? end - 1 : begin + random.next() % length, end);
  }
  return order;
}

}  // namespace

double planning_seconds(size_t variables, size_t entries) { return 2e-6 * double(variables) + 5e-7 * double(entries); }

std::vector<int> order_by_rows(const Presolved& presolved) {
  std::vector<int> order;
  std::vector<char> is_placed(presolved.images.size());
  if (auto model = Model::of(presolved)) order = greedy(*model, by_columns(*model), kEveryRow, -1);
  for (int j : order) is_placed[j] = true;
  for (int j = 0; j < presolved.system.dimension(); ++j) {
    if (!is_placed[j] && presolved.most(j)) order.push_back(j);
  }
  return order;
}

std::optional<Ordered> find_order(const Model& model, const std::function<double(const Plan&)>& cost, double seconds) {
  Ordered best{{}, {}, INFINITY};
  double each = planning_seconds(model.variables.size(), model.entries), spent = 0;
  auto consider = [&](std::vector<int> order) {
    spent += each;
    if (order == best.order && !order.empty()) return;
    auto plan = Plan::of(model, order);
    double price = plan ? cost(*plan) : INFINITY;
    if (price <= best.seconds) best = {std::move(order), plan ? std::move(*plan) : Plan(), price};
  };
  auto is_worthwhile = [&] { return model.rows.size() > 1 && spent < kShareOfCost * best.seconds; };

  std::vector<int> base = by_columns(model);
  consider(model.rows.size() > 1 ? model.variables : base);
  size_t ordering_rows = 0;
  for (const auto& above : model.above) ordering_rows += above.size();
  for (bool last_on_ties : {false, true}) {
    if (2 * ordering_rows > model.rows.size() && is_worthwhile()) consider(by_chains(model, last_on_ties));
  }
  auto is_long = [](const Model::Line& row) { return row.terms.size() >= kLongRows; };
  size_t long_rows = std::count_if(model.rows.begin(), model.rows.end(), is_long);
  bool has_tall_columns = model.rows.size() < model.variables.size() && 2 * model.entries > 5 * model.variables.size();
  if (has_tall_columns && long_rows == model.rows.size() && is_worthwhile()) consider(along_overlaps(model, base));
  if (is_worthwhile()) consider(greedy(model, base, kEveryRow, -1));
  if (long_rows && long_rows < model.rows.size() && is_worthwhile()) {
    consider(greedy(model, ordering_rows ? by_chains(model, false) : base, kLongRows, -1));
  }
  if (is_worthwhile()) consider(greedy(model, base, kNoRow, -1));
  if (is_worthwhile() && best.seconds < kHopeless) consider({best.order.rbegin(), best.order.rend()});
  if (is_worthwhile() && best.seconds < kHopeless) consider(base);
  WordStream random(0);
  for (double limit = spent + seconds, restarts = spent + seconds / 4; spent < limit && is_worthwhile();) {
    if (spent < restarts && random.next() % 2) {
      size_t least_entries = std::array{kEveryRow, kLongRows, kNoRow}[random.next() % 3];
      consider(greedy(model, base, least_entries, int(random.next() >> 33)));
      spent += each;
    } else {
      consider(varied(best.order, random));
    }
  }
  if (std::isinf(best.seconds)) return std::nullopt;
  return best;
}

}  // namespace toric::recursion
