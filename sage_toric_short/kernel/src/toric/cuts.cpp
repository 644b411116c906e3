#include "toric/cuts.h"

#include "polyhedra/points.h"
#include "support/interrupt.h"

namespace toric {
namespace {

// Values up to this are left alone: a wall may have to pass there.
constexpr int64_t kSmallValue = 8;

Integer shrunk(const Integer& value, int64_t bits) {
  if (!bits || value <= kSmallValue) return value;
  return std::max<Integer>(floor_divide(value, power_of_two(bits)), kSmallValue);
}

bool passes_close_by(const Matrix& region, const Vector& z) {
  for (int i = 0; i < region.rows(); ++i) {
    if ((region[i][0] + shrunk(dot(region[i] + 1, z.data(), int(z.size())), 1)).sign() < 0) return true;
  }
  return false;
}

}  // namespace

void Cuts::enter(const Support& support) {
  support_ = support;
  systems_ = rule_.witness_systems(support);
}

int64_t Cuts::size(const Formula& formula) const {
  return std::max(*std::max_element(formula.image.begin(), formula.image.end()), Integer()).bits();
}

std::optional<Matrix> Cuts::served(const Formula& formula, const Vector& z, const Vector& v) const {
  poll_interrupt();
  if (!formula.slope) return rule_.ruled_out(support_, v, formula.image);
  Vector row(rank_ + 1);
  for (const auto& [rows, slope] : systems_) {
    Matrix region(0, rank_ + 1);
    bool holds = slope == formula.slope;
    for (int i = 0; i < rows.rows() && holds; ++i) {
      const Integer* on_y = rows[i] + 1 + rank_;
      row[0] = rows[i][0] + dot(on_y, formula.offset.data(), rank_);
      for (int k = 0; k < rank_; ++k) row[k + 1] = rows[i][k + 1] + on_y[k] * slope;
      holds = (row[0] + dot(row.data() + 1, z.data(), rank_)).sign() >= 0;
      if (leading_sign(row.data() + 1, rank_)) region.append(row);
    }
    if (holds) return region;
  }
  return std::nullopt;
}

std::optional<Cuts::Formula> Cuts::search(const Vector& z, std::optional<int64_t> most_bits, bool moving,
                                          int64_t margin) const {
  for (const auto& [rows, own_slope] : systems_) {
    if (moving && !own_slope) continue;
    int slope = moving ? own_slope : 0;
    Matrix offsets = rows.column_range(rank_, 2 * rank_ + 1);
    for (int i = 0; i < rows.rows(); ++i) {
      Integer value = dot(rows[i] + 1, z.data(), rank_);
      if (slope) value.add_product(slope, dot(offsets[i] + 1, z.data(), rank_));
      offsets[i][0] = rows[i][0] + shrunk(value, margin);
    }
    for (int i = 0; i < basis_.rows() && most_bits; ++i) {
      offsets.append(affine_row(power_of_two(*most_bits) - 1, -1, basis_[i], rank_));
    }
    if (auto offset = find_point(Polyhedron::of(std::move(offsets)))) return Formula{slope, *offset, basis_ * *offset};
  }
  return std::nullopt;
}

std::optional<Cuts::Formula> Cuts::with_wide_margin(const Vector& z) const {
  std::optional<Formula> best;
  int64_t most = 0;
  for (const Integer& entry : basis_* z) most = std::max(most, entry.bits());
  for (int64_t margin = 1; margin <= most; margin *= 2) {
    auto wider = search(z, std::nullopt, false, margin);
    if (!wider) wider = search(z, std::nullopt, true, margin);
    if (!wider) break;
    best = std::move(wider);
  }
  return best;
}

std::optional<Cuts::Cut> Cuts::around(const Vector& z) {
  Vector v = basis_ * z;
  auto known = std::find_if(known_.begin(), known_.end(), [&](auto& entry) { return served(entry.second, z, v); });
  std::optional<Formula> best = known == known_.end() ? search(z, std::nullopt, false) : known->second;
  if (!best) return std::nullopt;
  bool is_new = known == known_.end();
  // A formula that is only a little smaller is not worth the new walls that it brings.
  int64_t impossible = -1, limit = size(*best) - 2;
  for (; impossible < limit && limit < size(*best); limit = (impossible + size(*best)) / 2) {
    auto smaller = search(z, limit, false);
    if (!smaller) smaller = search(z, limit, true);
    if (!smaller && limit >= size(*best) - 2) break;
    if (smaller) {
      best = std::move(smaller), is_new = true;
    } else {
      impossible = limit;
    }
  }
  if (passes_close_by(served(*best, z, v).value(), z)) {
    if (auto wider = with_wide_margin(z)) best = std::move(wider), is_new = true;
  }
  if (is_new && !best->slope) {
    best->offset = rule_.strengthened(best->offset);
    best->image = basis_ * best->offset;
  }
  if (is_new) known_.emplace(size(*best), *best);
  return Cut{served(*best, z, v).value(), best->slope, best->offset};
}

}  // namespace toric
