#include "counting/lane_evaluator.h"
#include "support/processor.h"

namespace toric {

// Four lanes take about as long as two scalar evaluations, on the series of magic squares.
constexpr size_t kLeastLanesUsed = 3;

std::unique_ptr<Evaluator> evaluator_for(const PrimeFields& primes, int dimension, bool has_copies) {
#ifdef __x86_64__
  if (kInstructions != Instructions::kPortable && (has_copies || primes.fields.size() >= kLeastLanesUsed)) {
    return avx2_evaluator(primes, dimension);
  }
#endif
  return std::make_unique<LaneEvaluator<PrimeField>>(primes, dimension);
}

}  // namespace toric
