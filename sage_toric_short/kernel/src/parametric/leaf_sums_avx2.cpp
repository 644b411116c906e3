#include <array>

#include "parametric/leaf_sums.h"

#ifdef __x86_64__
#include "arithmetic/avx2_begin.h"

namespace toric::avx2 {
#include "parametric/leaf_lanes.h"

LeafSums* new_leaf_sums(const PrimeField& field, const LeafTable& table) {
  return new LeafLanes<LaneField>(field, table);
}
}  // namespace toric::avx2

#ifdef __clang__
#pragma clang attribute pop
#endif

toric::LeafSums* toric::new_avx2_leaf_sums(const PrimeField& field, const LeafTable& table) {
  return avx2::new_leaf_sums(field, table);
}

#endif
