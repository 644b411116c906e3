// Listed bases, by completion. The time grows with their length, but hardly with the rank of the lattice.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

// Buchberger's algorithm on vectors, so that common factors cancel. The result is the reduced Groebner basis of an
// ideal between that of the generators and its saturation. Pairs are taken by their degree under the weights.
std::vector<Vector> complete_groebner(const std::vector<Vector>& generators, const Matrix& order,
                                      const Vector& weights);

// Pottier's algorithm: the Graver basis of the lattice that the generators span, up to sign.
std::vector<Vector> complete_graver(const std::vector<Vector>& generators);

}  // namespace toric
