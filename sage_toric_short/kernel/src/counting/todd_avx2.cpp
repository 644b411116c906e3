#include "counting/todd_batch.h"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC target("avx2")
#endif

namespace toric::avx2 {

using Words = uint64_t __attribute__((vector_size(32)));
inline Words low_product(Words a, Words b) { return Words(_mm256_mul_epu32(__m256i(a), __m256i(b))); }

#include "counting/todd_lanes.h"

}  // namespace toric::avx2

#ifdef __clang__
#pragma clang attribute pop
#endif

void toric::add_batch_avx2(const BatchData& data) { avx2::add_batch(data); }

#endif
