#include "counting/todd_batch.h"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f"))), apply_to = function)
#else
#pragma GCC target("avx512f")
#endif

namespace toric::avx512 {

using Words = uint64_t __attribute__((vector_size(64)));
inline Words low_product(Words a, Words b) { return Words(_mm512_maskz_mul_epu32(0xff, __m512i(a), __m512i(b))); }

#include "arithmetic/lanes.h"
#include "counting/todd_lanes.h"

}  // namespace toric::avx512

#ifdef __clang__
#pragma clang attribute pop
#endif

toric::BatchLanes* toric::new_avx512_lanes(const ToddSeries& todd, int factors) {
  return avx512::new_lanes(todd, factors);
}

#endif
