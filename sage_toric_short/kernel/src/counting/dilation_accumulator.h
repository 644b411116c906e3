// The homogenized Barvinok algorithm: the lattice points of the cone over a polytope, by their degree n.
//
// The dual of that cone is triangulated around the grading, and decomposed with the grading kept as a ray. So each
// simplicial cone has one ray of positive degree, (q v, q) for a vertex v with denominator q, and the others lie in
// degree 0. Substituting through their poles leaves a numerator over (1 - t^q)^(d + 1): that is, one polynomial in n
// for each residue modulo q. These are added up by q.
#pragma once

#include "counting/cone_values.h"
#include "counting/degree_counts.h"
#include "counting/modular_tally.h"

namespace toric {

// In a prime's table, entry residue * (dimension + 1) + k is the coefficient of n^k.
class DilationAccumulator : public Accumulator {
 public:
  // The periods may add up to `most_residues`. Of simplices that are summed directly it keeps `length` counts.
  DilationAccumulator(const ModularTally& tally, int64_t most_residues, int64_t length);

  void add(const Cone& cone) override;
  void add(const Simplex& simplex, int64_t begin, int64_t end) override { direct_.add(simplex, begin, end); }
  Totals totals() override;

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

  const ModularTally& tally_;
  int dimension_;
  int64_t residues_left_;
  DegreeCounts direct_;
  // By period and prime; in Montgomery form, and with n^k / k! in place of n^k.
  std::map<int64_t, std::vector<std::vector<uint64_t>>> tables_;
  std::vector<Expansion> expansions_;
  SpecializedCone specialized_;
  Vector heights_;              // over the period
  std::vector<uint64_t> gaps_;  // from the dilated vertex up to each facet's least value, times the period
  std::vector<uint64_t> weights_, combined_, shift_;
};

}  // namespace toric
