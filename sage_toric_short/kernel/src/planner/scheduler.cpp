#include "planner/scheduler.h"

#include <algorithm>
#include <cmath>

namespace toric {
namespace {

constexpr double kLeastShare = 1.0 / 64;  // four rivals then cost the favourite 6%
// To stop a walk and take it up again costs up to a millisecond, so turns grow with the time spent.
constexpr double kShortestTurn = 1e-4, kFirstTurn = 0.003, kLongestTurn = 1;

}  // namespace

Turn next_turn(const std::vector<Claim>& claims) {
  double least = HUGE_VAL;
  for (const Claim& claim : claims) least = claim.can_answer ? std::min(least, claim.expected) : least;
  // Each has a clock that runs faster the smaller its share. The one whose clock is behind goes next.
  int who = 0;
  double share = 1, first = HUGE_VAL, second = HUGE_VAL;
  for (int i = 0; i < int(claims.size()); ++i) {
    double own = claims[i].expected <= least ? 1 : std::max(kLeastShare, least / claims[i].expected / 2);
    double clock = (claims[i].spent + kShortestTurn) / own + (1 - own) * kFirstTurn;
    second = std::min(second, std::max(clock, first));
    if (clock < first) who = i, share = own, first = clock;
  }
  double due = share == 1 ? 2 * second - first : (second - first) * share;
  double longest = claims.size() == 1 ? kLongestTurn : std::clamp(2 * claims[who].spent, kFirstTurn, kLongestTurn);
  return {who, std::min(std::max(due, claims[who].spent / 4) + kShortestTurn, longest)};
}

}  // namespace toric
