// Compiles what follows for AVX2, and defines avx2::LaneField. Under clang, the includer must pop the attribute.
#pragma once

#include <immintrin.h>

#include "arithmetic/modular.h"

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC target("avx2")
#endif

namespace toric::avx2 {

using Words = uint64_t __attribute__((vector_size(32)));
inline Words low_product(Words a, Words b) { return Words(_mm256_mul_epu32(__m256i(a), __m256i(b))); }

#include "arithmetic/lanes.h"

}  // namespace toric::avx2
