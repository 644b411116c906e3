// The formulas of chambers: the sums of their vertices' formulas, in whichever form is the simplest.
#pragma once

#include "parametric/expansion.h"

namespace toric {

struct ChamberTask {
  Corners corners;  // sorted
  Matrix domain;    // inequalities on (1, q) that the chamber's lattice points satisfy
};

// In the family's q. Neighbours in the list should be neighbouring chambers. With `few_floors`, products
// of floors are preferred to the shorter sums of single ones, and there is no formula where they would be too many.
std::vector<std::optional<Formula>> chamber_formulas(const Family& family, const WeightTerms& weight,
                                                     const std::vector<ChamberTask>& chambers, bool few_floors,
                                                     int threads);

// Runs `work` with the number of the thread and each number below `count`.
void for_each_number(size_t count, int threads, const std::function<void(int, size_t)>& work);

}  // namespace toric
