// Listed bases, by completion. The time grows with their length, but hardly with the rank of the lattice.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

struct Completed {
  std::vector<Vector> moves;
  bool is_whole;
};

// Buchberger's algorithm on vectors, so that common factors cancel. The result is the reduced Groebner basis of an
// ideal between that of the generators and its saturation. Pairs are taken by their degree under the weights.
//
// With a budget other than 0, it stops at so many moves, and leaps from the first members of a long family straight to
// the last. Unless the result is whole, it is only some positive vectors of which no head divides another.
Completed complete_groebner(const std::vector<Vector>& generators, const Matrix& order, const Vector& weights,
                            size_t budget);

// Pottier's algorithm: the Graver basis of the lattice that the generators span, up to sign.
std::vector<Vector> complete_graver(const std::vector<Vector>& generators);

}  // namespace toric
