#include "parametric/leaf_sums.h"

#include <array>

#include "support/processor.h"

namespace toric {
namespace {
#include "parametric/leaf_lanes.h"
}  // namespace

std::unique_ptr<LeafSums> leaf_sums(const PrimeField& field, const LeafTable& table) {
#ifdef __x86_64__
  if (kInstructions != Instructions::kPortable) return std::unique_ptr<LeafSums>(new_avx2_leaf_sums(field, table));
#endif
  return std::make_unique<LeafLanes<PrimeField>>(field, table);
}

}  // namespace toric
