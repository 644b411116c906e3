// Who works next, and for how long. Every method that runs in turns with another gets its time here.
//
// The one that expects to finish first is the favourite. Each other gets a share of the favourite's time that is
// half the ratio of their expectations, but never below a floor. So a wrong estimate costs a factor, and never a hang.
// Clocks and estimates decide only which of several exact methods finishes first.
#pragma once

#include <vector>

namespace toric {

struct Claim {
  double spent;            // seconds so far, with what the next turn must spend before it can stop
  double expected;         // seconds still to come
  bool can_answer = true;  // one that only prepares for others is never the favourite while they run
};

struct Turn {
  int who;
  double seconds;
};

Turn next_turn(const std::vector<Claim>& claims);

}  // namespace toric
