#include "counting/enumeration.h"

#include <chrono>
#include <cmath>

namespace toric {
namespace {

constexpr double kMostSeconds = 600, kLongestTurn = 1;
constexpr double kQuickSeconds = 0.003;  // cones that take less are left alone
constexpr double kSecondsPerCone = 2e-6, kLeafBits = 5;

}  // namespace

// Barvinok's decomposition of one cone has about (digits of the index)^dimension leaves.
Enumeration::Enumeration(Polyhedron polytope, const Tableau& basis)
    : search_(std::move(polytope)),
      expected_seconds_on_cones_(kSecondsPerCone *
                                 std::pow(basis.denominator().bits() / kLeafBits, basis.dimension())) {}

double Enumeration::allowance(double seconds_on_cones) const {
  double on_cones = std::min(std::max(seconds_on_cones, expected_seconds_on_cones_), 1e30);
  if (on_cones < kQuickSeconds) return 0;
  double own = seconds_ / search_.share_begun();  // too high at first, since the middle slices are the largest
  return std::min(kMostSeconds, on_cones / 2 * (own > 16 * on_cones ? 16 * on_cones / own : 1));
}

std::optional<Integer> Enumeration::take_turn(double seconds_on_cones) {
  auto began = std::chrono::steady_clock::now();
  for (double before = seconds_; seconds_ < std::min(before + kLongestTurn, allowance(seconds_on_cones));) {
    if (auto run = search_.next(search_.slices() + 1)) count_ += run->length;
    if (search_.finished()) return count_;
    seconds_ = before + std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  }
  return std::nullopt;
}

double Enumeration::next_slice(double seconds_on_cones) const {
  return std::clamp(2 * seconds_on_cones, kQuickSeconds, kLongestTurn);
}

}  // namespace toric
