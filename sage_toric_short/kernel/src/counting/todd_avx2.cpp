#include "counting/todd_batch.h"

#ifdef __x86_64__
#include "arithmetic/avx2_begin.h"

namespace toric::avx2 {
#include "counting/todd_lanes.h"
}  // namespace toric::avx2

#ifdef __clang__
#pragma clang attribute pop
#endif

toric::BatchLanes* toric::new_avx2_lanes(const ToddSeries& todd, int factors) { return avx2::new_lanes(todd, factors); }

#endif
