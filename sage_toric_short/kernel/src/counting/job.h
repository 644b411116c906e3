// A count or a series as a sum over work units. Threads, executors and checkpoints all go through `run`.
#pragma once

#include "cones/stream.h"
#include "counting/totals.h"

namespace toric {

struct Slice {
  Totals totals;
  std::vector<WorkUnit> rest;
  int64_t cones = 0;
};

// Its fields decide what each unit contributes, on any machine and however the unit is split further.
struct Job {
  // `feasible` is a basis of the inequalities, which bound a polytope of full dimension.
  Job(Matrix inequalities, Tableau feasible, PrimeFields primes, Vector form, int64_t most_residues);

  // Works on the units, from the back, until the deadline.
  Slice run(std::vector<WorkUnit> units, int threads, Clock::time_point deadline) const;

  PrimeFields primes;
  Vector form;
  // Zero to count the polytope. Otherwise all its dilations are counted, and this bounds the sum of the periods.
  int64_t most_residues;
  ConeStream stream;
};

}  // namespace toric
