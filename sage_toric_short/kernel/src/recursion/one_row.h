// Counts under one row, with bounds and a right-hand side of any size.
//
// The count is a coefficient of prod (1 - z^(a (u + 1))) / prod (1 - z^a). The numerator is kept sparse, with like
// terms merged; k equal columns give it k + 1 terms. Each term then needs one coefficient of the denominator's series.
#pragma once

#include "planner/job.h"
#include "recursion/system.h"

namespace toric::recursion {

struct PricedJob {
  std::shared_ptr<const Job> job;
  double seconds;
};

// The system must have one row. There is no job if the row's coefficients are too large for so many bytes.
PricedJob one_row_job(const Presolved& presolved, double memory);
std::shared_ptr<const Job> restore_one_row_job(const Data& fields);

}  // namespace toric::recursion
