// Choosing what to cut away around a vector that is not in the basis.
//
// A cut is a formula y = slope z + c for the witness, and takes away every z that it serves. The smaller c, the more it
// serves, so the one with the least positive entries of B c is chosen. A long family that needs a new constant witness
// for each of its members is then taken away at once. Where the entries of B z differ in size, the least c may still
// pass close by z in a small entry. Then a formula that serves a fraction of z is taken instead.
#pragma once

#include <map>

#include "toric/witnesses.h"

namespace toric {

class Cuts {
 public:
  Cuts(const Matrix& basis, const WitnessRule& rule) : basis_(basis), rule_(rule), rank_(basis.columns()) {}

  // The following calls are about vectors with these signs.
  void enter(const Support& support);
  const std::vector<WitnessSystem>& systems() const { return systems_; }

  struct Cut {
    Matrix region;  // inequalities that z satisfies and no element of the basis does
    int slope;
    Vector offset;
  };

  // None if z is in the basis.
  std::optional<Cut> around(const Vector& z);
  bool has_witness(const Vector& z) const { return search(z, std::nullopt, false).has_value(); }

 private:
  struct Formula {
    int slope;
    Vector offset, image;
  };

  int64_t size(const Formula& formula) const;
  std::optional<Matrix> served(const Formula& formula, const Vector& z, const Vector& v) const;
  // The walls of its region must be so many bits closer to the origin than z is.
  std::optional<Formula> search(const Vector& z, std::optional<int64_t> most_bits, bool moving,
                                int64_t margin = 0) const;
  std::optional<Formula> with_wide_margin(const Vector& z) const;

  const Matrix& basis_;
  const WitnessRule& rule_;
  int rank_;
  Support support_;
  std::vector<WitnessSystem> systems_;
  std::multimap<int64_t, Formula> known_;  // by size
};

}  // namespace toric
