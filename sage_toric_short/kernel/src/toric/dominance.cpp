#include "toric/dominance.h"

#include <algorithm>
#include <numeric>

#include "support/interrupt.h"

namespace toric {
namespace {
constexpr size_t kLeaf = 12;
}  // namespace

Dominance::Dominance(std::vector<int64_t> rows, size_t width)
    : width_(width), rows_(std::move(rows)), positions_(rows_.size() / width) {
  std::iota(positions_.begin(), positions_.end(), 0);
  corners_.assign((4 * positions_.size() / kLeaf + 1) * width_, INT64_MAX);
  build(0, 0, positions_.size(), 0);
}

void Dominance::build(size_t node, size_t first, size_t last, size_t column) {
  poll_interrupt();
  auto lower_to = [&](const int64_t* row) {
    for (size_t k = 0; k < width_; ++k) corners_[node * width_ + k] = std::min(corners_[node * width_ + k], row[k]);
  };
  if (last - first <= kLeaf) {
    for (size_t i = first; i < last; ++i) lower_to(&rows_[positions_[i] * width_]);
    return;
  }
  size_t middle = (first + last) / 2;
  std::nth_element(positions_.begin() + first, positions_.begin() + middle, positions_.begin() + last,
                   [&](size_t a, size_t b) { return rows_[a * width_ + column] < rows_[b * width_ + column]; });
  build(2 * node + 1, first, middle, (column + 1) % width_);
  build(2 * node + 2, middle, last, (column + 1) % width_);
  for (size_t child : {2 * node + 1, 2 * node + 2}) lower_to(&corners_[child * width_]);
}

bool Dominance::is_below(const int64_t* row, const int64_t* bound) const {
  return std::equal(row, row + width_, bound, std::less_equal<>());
}

bool Dominance::search(size_t node, size_t first, size_t last, const int64_t* bound,
                       const std::function<bool(size_t)>& accepts) const {
  if (!is_below(&corners_[node * width_], bound)) return false;
  if (last - first <= kLeaf) {
    return std::any_of(positions_.begin() + first, positions_.begin() + last, [&](size_t position) {
      return is_below(&rows_[position * width_], bound) && accepts(position);
    });
  }
  size_t middle = (first + last) / 2;
  return search(2 * node + 1, first, middle, bound, accepts) || search(2 * node + 2, middle, last, bound, accepts);
}

bool Dominance::has_below(const int64_t* bound, const std::function<bool(size_t)>& accepts) const {
  poll_interrupt();
  return search(0, 0, positions_.size(), bound, accepts);
}

}  // namespace toric
