// Linear equations over the integers.
#pragma once

#include <optional>

#include "arithmetic/matrix.h"

namespace toric {

// The lattice Z^n as the direct sum of the kernel of some linear forms and a complement; the vectors are rows.
struct LatticeSplitting {
  Matrix kernel, complement;
};
LatticeSplitting split_lattice(const Matrix& forms);

// For rows (b, a) that mean b + a x = 0: a matrix S such that the integer solutions (1, x) are the S (1, z),
// each once. None if there is no solution.
std::optional<Matrix> solve_equations(const Matrix& equations);

// The matrix S with S (1, z) = (1, origin + z basis).
Matrix affine_substitution(const Vector& origin, const Matrix& basis);

}  // namespace toric
