// Witnesses that slide along a family of their own.
//
// If z is the sum of members of two long families, then no constant witness serves many z, and nor does z less a
// constant. So the witness is pushed along the short vectors of the lattice until walls stop it. Keeping its distance
// from those walls makes it an affine function of z, which is integral on one coset of a sublattice. The number of
// such functions depends on the short vectors, and not on the length of the families.
#pragma once

#include "toric/witnesses.h"

namespace toric {

// The vectors origin + w steps, for integer w.
struct Coset {
  Vector origin;
  Matrix steps;
};

struct SlidingCut {
  Matrix region;              // inequalities that z satisfies
  std::vector<Coset> spared;  // in the region, only these may still hold elements of the basis
};

// By how many bits, beside B z, some vectors of the lattice are shorter than a whole basis can be.
int64_t lopsided_bits(const Matrix& basis, const Vector& z);

// Rows that span the vectors s for which B s is far smaller than B z in every entry.
Matrix short_vectors(const Matrix& basis, const Vector& z);

// `system` says that y is a witness against z, which is among the vectors z + w steps. None if the cosets are many.
std::optional<SlidingCut> slide(const Matrix& system, const Vector& z, const Vector& y, const Matrix& directions,
                                const Matrix& steps);

}  // namespace toric
