#include "triangulation/short_walk.h"

#include <cmath>
#include <deque>
#include <stdexcept>

#include "cones/tree_sample.h"
#include "support/interrupt.h"
#include "support/processor.h"

namespace toric {
namespace {

constexpr size_t kLanes = 8, kMostBytes = 16 << 20;
// A height is at most 2^kHeightBits times the sum of size + 1 entries, so it then fits 62 bits.
constexpr int kLargestSize = 2047;
// Below this, two products of entries add up within 31 bits, and two of an entry and a height within 63.
constexpr uint32_t kNarrow = 1 << 15;

size_t padded(size_t count) { return (count + kLanes - 1) / kLanes * kLanes; }

// Divides a multiple of a number by it, if the quotient fits a word.
struct Divisor {
  explicit Divisor(int64_t value) : shift(__builtin_ctzll(value)), inverse(word_inverse(value >> shift)) {}
  int32_t operator()(int32_t multiple) const { return int32_t(uint32_t(multiple >> shift) * uint32_t(inverse)); }
  int64_t operator()(int64_t multiple) const { return int64_t(uint64_t(multiple >> shift) * inverse); }
  int64_t operator()(Wide multiple) const { return int64_t(uint64_t(multiple >> shift) * inverse); }

  int shift;
  uint64_t inverse;
};

// out = (a x + b y) / divisor. Returns the bits of the magnitudes.
template <class Product, class Divide>
uint64_t combine(int32_t* __restrict out, Product a, const int32_t* x, Product b, const int32_t* y, size_t count,
                 Divide divide) {
  Product magnitudes = 0;
  for (size_t i = 0; i < count; ++i) {
    Product entry = divide(a * x[i] + b * y[i]);
    out[i] = int32_t(entry);
    magnitudes |= std::abs(entry);
  }
  return magnitudes;
}

uint32_t bits_of(float value) {
  uint32_t bits;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

constexpr float kInverseOfZero = 0x1p60f;

}  // namespace

std::optional<ShortWalk> ShortWalk::from_root(const Tableau& tableau) {
  ShortWalk walk;
  int size = walk.size_ = tableau.dimension(), count = walk.count_ = tableau.inequalities();
  walk.padded_count_ = padded(count);
  walk.stride_ = padded(count + size + 1);
  if (size > kLargestSize || tableau.denominator().bits() > 31) return std::nullopt;
  Node& root = walk.root_;
  root.index = tableau.denominator().small();
  root.magnitudes = uint32_t(root.index);
  root.table.resize(walk.stride_ * size);
  root.heights.resize(count);
  root.inverse_heights.resize(walk.padded_count_);
  for (int j = 0; j < size; ++j) {
    int32_t* entries = &root.table[j * walk.stride_];
    root.points.push_back(tableau.tight_row(j + 1));
    entries[root.points[j]] = entries[count + size] = int32_t(root.index);
    for (int i = size; i < count + size; ++i) {
      if (tableau[i][j + 1].bits() > 31) return std::nullopt;
      root.magnitudes |= std::abs(entries[i] = int32_t(tableau[i][j + 1].small()));
    }
  }
  for (int i = size; i < count; ++i) {
    if (tableau[i][0] > root.index << kHeightBits) return std::nullopt;
    root.heights[i] = tableau[i][0].small();
  }
  for (int i = 0; i < count; ++i)
    root.inverse_heights[i] = root.heights[i] ? 1 / float(root.heights[i]) : kInverseOfZero;
  return walk;
}

// Returns whether the result fits.
bool ShortWalk::pivot(const Node& from, int row, int leaving, Node& to) const {
  to.table.resize(from.table.size());
  to.heights.resize(count_);
  to.inverse_heights.resize(padded_count_);
  to.points = from.points;
  to.points[leaving] = row;
  to.next_column = 0;
  const int32_t* along = column(from, leaving);
  const int32_t sign = along[row] < 0 ? 1 : -1, scale = std::abs(along[row]);
  const Divisor divide(from.index);
  const bool is_narrow = from.magnitudes < kNarrow, divides = from.index != 1;
  const size_t stride = stride_, count = count_;
  uint64_t magnitudes = vectorised([&] {
    uint64_t bits = 0;
    for (int j = 0; j < size_; ++j) {
      int32_t* out = &to.table[j * stride];
      const int32_t *old = column(from, j), factor = sign * old[row];
      auto same = [](int32_t entry) { return entry; };
      bits |= j == leaving ? combine<int32_t>(out, -sign, old, 0, old, stride, same)
              : !is_narrow ? combine<int64_t>(out, scale, old, factor, along, stride, divide)
              : divides    ? combine<int32_t>(out, scale, old, factor, along, stride, divide)
                           : combine<int32_t>(out, scale, old, factor, along, stride, same);
    }
    const int64_t *old = from.heights.data(), factor = sign * old[row];
    int64_t* __restrict heights = to.heights.data();
    float* __restrict inverses = to.inverse_heights.data();
    auto lift = [&](auto height) {
      for (size_t i = 0; i < count; ++i) inverses[i] = float(heights[i] = height(i));
    };
    if (is_narrow && !divides && scale == 1) {
      lift([&](size_t i) { return old[i] + factor * along[i]; });
    } else if (is_narrow) {
      lift([&](size_t i) { return divide(scale * old[i] + factor * along[i]); });
    } else {
      lift([&](size_t i) { return divide(Wide(scale) * old[i] + Wide(factor) * along[i]); });
    }
    for (size_t i = 0; i < count; ++i) inverses[i] = 1 / (std::abs(inverses[i]) + 1 / kInverseOfZero);
    return bits;
  });
  to.index = scale;
  to.magnitudes = uint32_t(magnitudes);
  return magnitudes >> 31 == 0;
}

bool ShortWalk::move_to(const Basis& top, Node& node, Node& spare) const {
  auto holds = [](const Basis& basis, int point) {
    return std::find(basis.begin(), basis.end(), point) != basis.end();
  };
  for (int row : top) {
    if (holds(node.points, row)) continue;
    int j = 0;
    while (j < size_ && (!column(node, j)[row] || holds(top, node.points[j]))) ++j;
    if (j == size_) throw std::invalid_argument("not a basis");
    if (!pivot(node, row, j, spare)) return false;
    std::swap(node, spare);
  }
  return true;
}

bool ShortWalk::blocks_sooner(const Node& node, int leaving, int first, int second) const {
  int64_t a = column(node, leaving)[first], b = column(node, leaving)[second];
  if (Wide order = Wide(node.heights[first]) * b - Wide(node.heights[second]) * a) return order > 0;
  for (int place = 0; place < count_; ++place) {
    int row = (place + size_) % count_;  // the root is perturbed least
    if (row == first || row == second) return row == second;
    int j = int(std::find(node.points.begin(), node.points.end(), row) - node.points.begin());
    if (j == size_) continue;
    if (int64_t order = column(node, j)[first] * b - column(node, j)[second] * a) return order < 0;
  }
  return false;
}

// The point beyond a facet with the most negative entry over its height. Floats only narrow the field: each ratio
// is off by four roundings at most, all within 64 units in the last place of the best are kept, and integers decide.
int ShortWalk::blocking_row(const Node& node, int leaving) const {
  const int32_t* entries = column(node, leaving);
  const float* inverses = node.inverse_heights.data();
  const uint32_t count = uint32_t(padded_count_);
  // Read as integers, negative floats are above all others, and in the order of their magnitudes.
  auto ratio = [=](uint32_t i) { return bits_of(float(entries[i]) * inverses[i]); };
  uint32_t threshold = 0, found = 0, place = 0;
  vectorised([&] {
    uint32_t best = 0, hits = 0, sum = 0;
    for (uint32_t i = 0; i < count; ++i) best = std::max(best, ratio(i));
    if (best <= bits_of(-0.0f)) return;
    const uint32_t least = std::min(best - 64, bits_of(-kInverseOfZero / 2));
    for (uint32_t i = 0; i < count; ++i) {
      uint32_t is_near = -uint32_t(ratio(i) >= least);
      hits -= is_near;
      sum += is_near & i;
    }
    threshold = least, found = hits, place = sum;
  });
  if (found < 2) return found ? int(place) : -1;
  int blocking = -1;
  for (int row = 0; row < count_; ++row) {
    if (ratio(row) >= threshold && (blocking < 0 || blocks_sooner(node, leaving, row, blocking))) blocking = row;
  }
  return blocking;
}

int ShortWalk::child_row(const Node& node, int leaving) const {
  int objective = count_ + size_;
  int64_t cost = column(node, leaving)[objective];
  int row = cost > 0 ? blocking_row(node, leaving) : -1;
  if (row < 0) return -1;
  int64_t entry = column(node, leaving)[row];
  for (int j = 0; j < size_; ++j) {
    if (node.points[j] < row && column(node, j)[objective] * entry > cost * column(node, j)[row]) return -1;
  }
  return row;
}

std::optional<std::vector<Basis>> ShortWalk::walk(const Hull& hull, const Basis& top,
                                                  const std::function<bool(const Simplex&)>& visit) const {
  std::deque<Node> levels{root_, {}};
  if (!move_to(top, levels[0], levels[1])) return std::nullopt;
  auto enter = [&](const Node& node) { return visit(simplex(hull, node)); };
  std::vector<Basis> unvisited;
  size_t most_levels = 2 + kMostBytes / (stride_ * (4 * size_ + 12));
  bool descending = enter(levels[0]);
  for (size_t depth = 1; depth;) {
    Node& node = levels[depth - 1];
    int leaving = node.next_column++;
    if (leaving == size_) {
      --depth;
      continue;
    }
    int row = child_row(node, leaving);
    if (row < 0) continue;
    poll_interrupt();
    if (depth == levels.size()) levels.emplace_back();
    if (descending && depth < most_levels && pivot(node, row, leaving, levels[depth])) {
      descending = enter(levels[depth++]);
    } else {
      unvisited.push_back(node.points);
      unvisited.back()[leaving] = row;
    }
  }
  return unvisited;
}

std::optional<double> ShortWalk::sample(const Hull& hull, const Basis& top, WordStream& random,
                                        const std::function<double(const Simplex&)>& cost) const {
  Node start = root_, spare;
  if (!move_to(top, start, spare)) return std::nullopt;
  auto child = [&](const Node& node, int leaving) { return child_row(node, leaving); };
  auto descend = [&](const Node& from, int row, int leaving, Node& to) {
    poll_interrupt();
    return pivot(from, row, leaving, to);
  };
  return sample_tree(std::move(start), size_, random, child, descend,
                     [&](const Node& node) { return cost(simplex(hull, node)); });
}

}  // namespace toric
