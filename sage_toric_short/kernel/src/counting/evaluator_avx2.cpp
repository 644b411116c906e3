// All that the templates include comes first, so that only they are compiled for AVX2.
#include <array>

#include "counting/evaluator.h"
#include "counting/todd_tables.h"
#include "support/interrupt.h"

#ifdef __x86_64__
#include "arithmetic/avx2_begin.h"
#include "counting/lane_evaluator.h"

namespace toric::avx2 {
Evaluator* new_evaluator(const PrimeFields& primes, int dimension) {
  return new LaneEvaluator<LaneField>(primes, dimension);
}
}  // namespace toric::avx2

#ifdef __clang__
#pragma clang attribute pop
#endif

std::unique_ptr<toric::Evaluator> toric::avx2_evaluator(const PrimeFields& primes, int dimension) {
  return std::unique_ptr<Evaluator>(avx2::new_evaluator(primes, dimension));
}

#endif
