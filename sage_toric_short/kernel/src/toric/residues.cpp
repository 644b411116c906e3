#include "toric/residues.h"

#include <numeric>

#include "support/interrupt.h"

namespace toric {

Residues::Residues(int64_t modulus, const Vector& generators) {
  constexpr int64_t kStepsPerPoll = 1024;
  least.reserve(modulus);
  for (int64_t i = 0; i < modulus; ++i) {
    if (i % kStepsPerPoll == 0) poll_interrupt();
    least.emplace_back(i ? -1 : 0);
  }
  int64_t steps = 0;
  for (const Integer& generator : generators) {
    int64_t shift = generator.residue(modulus), cycles = std::gcd(shift, modulus), length = modulus / cycles;
    if (least[shift].sign() >= 0 && least[shift] <= generator) continue;
    needed.push_back(generator);
    for (int64_t start = 0; start < cycles; ++start) {
      // Once round the cycle, and then on for as long as that improves it.
      for (int64_t at = start, done = 0;; ++done) {
        if (++steps % kStepsPerPoll == 0) poll_interrupt();
        int64_t next = at + shift - (at + shift >= modulus ? modulus : 0);
        Integer sum = least[at] + generator;
        if (least[at].sign() >= 0 && (least[next].sign() < 0 || sum < least[next])) {
          least[next] = std::move(sum);
        } else if (done >= length) {
          break;
        }
        at = next;
      }
    }
  }
  for (const Integer& entry : least) {
    if (++steps % kStepsPerPoll == 0) poll_interrupt();
    total += entry;
    if (entry > largest) largest = entry;
  }
}

}  // namespace toric
