#include "toric/moves.h"

#include <functional>

#include "support/interrupt.h"

namespace toric {

uint64_t sign_mask(const Vector& v, int sign) {
  uint64_t mask = 0;
  for (size_t i = 0; i < v.size(); ++i) mask |= uint64_t(v[i].sign() == sign) << i % 64;
  return mask;
}

void append_keys(const Vector& v, int sign, std::vector<int64_t>& keys) {
  constexpr int kMantissa = 39;
  for (const Integer& entry : v) {
    if (entry.sign() != sign) {
      keys.push_back(0);
    } else if (entry.is_small() && !(std::abs(entry.small()) >> kMantissa)) {
      keys.push_back(std::abs(entry.small()));
    } else {
      Integer::Limbs limbs(entry);
      UnsignedWide top =
          UnsignedWide(limbs.data[limbs.size - 1]) << 64 | (limbs.size > 1 ? limbs.data[limbs.size - 2] : 0);
      int64_t bits = entry.bits(), mantissa = int64_t(top >> ((bits - 1) % 64 + 65 - kMantissa));
      keys.push_back(bits >> 23 ? INT64_MAX : (bits << kMantissa) + mantissa);
    }
  }
}

void Moves::add(Vector move) {
  append_keys(move, 1, keys_);
  masks_.push_back(sign_mask(move, 1));
  moves_.push_back(std::move(move));
}

std::optional<size_t> Moves::reducer(const Vector& v, int sign, size_t skipped) const {
  poll_interrupt();
  std::vector<int64_t> bound;
  bound.reserve(v.size());
  append_keys(v, sign, bound);
  uint64_t outside = ~sign_mask(v, sign);
  auto fits = [](const Integer& entry, const Integer& most) {
    return entry.sign() <= 0 || (most.sign() > 0 ? entry <= most : (entry + most).sign() <= 0);
  };
  for (size_t position = 0; position < size(); ++position) {
    if (masks_[position] & outside || position == skipped) continue;
    if (!std::equal(bound.begin(), bound.end(), &keys_[position * v.size()], std::greater_equal<>())) continue;
    if (std::equal(moves_[position].begin(), moves_[position].end(), v.begin(), fits)) return position;
  }
  return std::nullopt;
}

void Moves::apply(size_t position, Vector& v, int sign) const {
  const Vector& move = moves_[position];
  Integer times;
  for (size_t i = 0; i < v.size() && times != 1; ++i) {
    if (move[i].sign() <= 0) continue;
    Integer most = floor_divide(abs(v[i]), move[i]);
    if (!times || most < times) times = std::move(most);
  }
  add_multiple(v, times * -sign, move);
}

void Moves::apply_cycle(Vector& v, int sign, int64_t most_steps) const {
  Vector start(v.size());
  for (size_t i = 0; i < v.size(); ++i) start[i] = std::max(v[i] * sign, Integer());
  Vector now = start, lowest = start;
  Integer most_repeats;
  for (int64_t steps = 1; steps <= most_steps; ++steps) {
    auto position = reducer(now);
    if (!position) break;
    add_multiple(now, -1, moves_[*position]);
    for (size_t i = 0; i < v.size(); ++i) lowest[i] = std::min(lowest[i], now[i]);
    if (2 * steps < most_steps) continue;
    // The order is a term order, so some exponent has fallen.
    std::optional<Integer> repeats;
    for (size_t i = 0; i < v.size() && !(repeats && !*repeats); ++i) {
      if (now[i] >= start[i]) continue;
      Integer most = floor_divide(lowest[i], start[i] - now[i]);
      if (!repeats || most < *repeats) repeats = std::move(most);
    }
    if (repeats && *repeats > most_steps) {
      most_repeats = std::move(*repeats);
      break;
    }
  }
  add_multiple(now, -1, start);
  add_multiple(v, (most_repeats + 1) * sign, now);
}

// Twice the normal form of half the exponents is within a fixed distance of the answer, so go digit by digit.
std::optional<Vector> Moves::normal_form(const Vector& exponents, int64_t most_steps) const {
  int64_t digits = 0;
  for (const Integer& entry : exponents) digits = std::max(digits, entry.bits());
  Vector result(exponents.size());
  while (digits--) {
    for (size_t i = 0; i < result.size(); ++i) {
      Integer::Limbs limbs(exponents[i]);
      result[i] += result[i] + int64_t(digits / 64 < limbs.size && (limbs.data[digits / 64] >> digits % 64 & 1));
    }
    for (int64_t steps = 0; auto position = reducer(result); ++steps) {
      if (steps == most_steps) return std::nullopt;
      apply(*position, result);
    }
  }
  return result;
}

}  // namespace toric
