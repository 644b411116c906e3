// The homogenized Barvinok algorithm: the lattice points of the cone over a polytope, by their degree n.
//
// The dual of that cone is triangulated around the grading, and decomposed with the grading kept as a ray. So each
// simplicial cone has one ray of positive degree, (q v, q) for a vertex v with denominator q, and the others lie in
// degree 0. Substituting through their poles leaves a numerator over (1 - t^q)^(d + 1): that is, one polynomial in n
// for each residue modulo q. These are added up by q.
#pragma once

#include "counting/cone_values.h"
#include "counting/job.h"

namespace toric {

class DilationAccumulator {
 public:
  explicit DilationAccumulator(const Job& job);

  void add(const Cone& cone);
  Totals totals();

 private:
  // One cone in one field.
  struct Expansion {
    ToddSeries todd;
    std::vector<uint64_t> rows;  // from ToddSeries::expand
    std::vector<uint64_t> slopes;
    std::vector<uint64_t> gap_slopes;  // over the period, and such that a plain integer can be their other factor
    std::vector<uint64_t> scales;      // the powers of the vertex's slope, over the cone's denominator
  };

  std::vector<std::vector<uint64_t>>& tables_for(const Integer& period);
  void expand(const Cone& cone, const PrimeField& field, Expansion& expansion);
  void add_residue(bool primal, const PrimeField& field, Expansion& expansion, uint64_t* polynomial);

  const Job& job_;
  int dimension_;
  int64_t residues_ = 0;
  Totals totals_;  // in Montgomery form, and with n^k / k! in place of n^k
  std::vector<Expansion> expansions_;
  SpecializedCone specialized_;
  Vector heights_;              // over the period
  std::vector<uint64_t> gaps_;  // from the dilated vertex up to each facet's least value, times the period
  std::vector<uint64_t> weights_, combined_, shift_;
};

}  // namespace toric
