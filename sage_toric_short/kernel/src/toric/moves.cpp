#include "toric/moves.h"

#include "support/interrupt.h"

namespace toric {

uint64_t sign_mask(const Vector& v, int sign) {
  uint64_t mask = 0;
  for (size_t i = 0; i < v.size(); ++i) mask |= uint64_t(v[i].sign() == sign) << i % 64;
  return mask;
}

void Moves::add(Vector move) {
  masks_.push_back(sign_mask(move, 1));
  moves_.push_back(std::move(move));
}

std::optional<size_t> Moves::reducer(const Vector& v, int sign, size_t skipped) const {
  poll_interrupt();
  Vector opposite;
  const Vector& bound = sign > 0 ? v : opposite = negated(v);
  uint64_t outside = ~sign_mask(bound, 1);
  for (size_t position = 0; position < size(); ++position) {
    if (masks_[position] & outside || position == skipped) continue;
    auto fits = [](const Integer& entry, const Integer& most) { return entry <= most || entry.sign() <= 0; };
    if (std::equal(moves_[position].begin(), moves_[position].end(), bound.begin(), fits)) return position;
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
