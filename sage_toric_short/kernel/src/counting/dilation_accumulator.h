// The homogenized Barvinok algorithm: the lattice points of the cone over a polytope, by their degree n.
//
// The dual of that cone is triangulated around the grading, and decomposed with the grading kept as a ray. So each
// simplicial cone has one ray of positive degree, (q v, q) for a vertex v with denominator q, and the others lie in
// degree 0. Substituting through their poles leaves a numerator over (1 - t^q)^(d + 1): that is, one polynomial in n
// for each residue modulo q. These are added up by q.
#pragma once

#include <set>

#include "counting/degree_counts.h"
#include "counting/modular_tally.h"

namespace toric {

class DilationAccumulator : public ModularAccumulator {
 public:
  // The periods may add up to `most_residues`. Of simplices that are summed directly it keeps `length` counts.
  DilationAccumulator(const ModularTally& tally, int64_t most_residues, int64_t length)
      : ModularAccumulator(tally), residues_left_(most_residues), direct_(0, length) {}

  void add(const Cone& cone) override {
    if (!cone.period.is_small()) throw TooLong(true);
    if (periods_.insert(cone.period.small()).second && (residues_left_ -= cone.period.small()) < 0) throw TooLong(true);
    read(cone);
    evaluator().add_dilations(small_);
  }
  void add(const Simplex& simplex, int64_t begin, int64_t end) override { direct_.add(simplex, begin, end); }

  Totals totals() override {
    Totals result = evaluated();
    if (Vector counts = direct_.counts(); !counts.empty()) result[{}] = std::move(counts);
    return result;
  }

 private:
  int64_t residues_left_;
  std::set<int64_t> periods_;
  DegreeCounts direct_;
};

}  // namespace toric
