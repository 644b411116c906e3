// Counts and Ehrhart series by recursion, as jobs for the planner.
#pragma once

#include "counting/rational_series.h"
#include "recursion/one_row.h"

namespace toric::recursion {

// How much may be spent before a job starts.
struct Preparation {
  Bounds bounds;
  double search_seconds;  // on the order of the variables
};

// There is no job if no bounds are found, or if the tables would not fit in memory.
PricedJob count_job(const Matrix& inequalities, const Matrix& equations, Preparation preparation);

// A polytope that is not empty, and whose affine hull holds a lattice point.
struct Dilatable {
  // No inequality may be tight on all of it, unless it is strict.
  Matrix inequalities, strict, equations;
  int dimension;
  // Those of its vertices, or multiples of them. One that is there dimension + 1 times stands for any number.
  std::vector<int64_t> denominators;
};

Poles poles_of(const Dilatable& polytope);

// There is also no job if the series' denominator might have a higher degree than this.
PricedJob series_job(Dilatable polytope, int64_t most_degree, Preparation preparation);

std::shared_ptr<const Job> restore(const Data& fields);

}  // namespace toric::recursion
