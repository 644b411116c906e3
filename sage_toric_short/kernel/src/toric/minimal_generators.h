// A minimal Markov basis inside a listed Groebner basis.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

// Moves of lower degree split each fibre into components. Kept are the elements whose head is the least monomial of
// its component. The basis must be reduced and sorted by its heads, and the fibres of `degrees` must be finite.
std::vector<Vector> minimal_generators(const std::vector<Vector>& basis, const Matrix& degrees);

}  // namespace toric
