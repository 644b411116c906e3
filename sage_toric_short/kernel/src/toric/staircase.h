// The monomials outside a monomial ideal, as disjoint boxes.
#pragma once

#include <functional>

#include "arithmetic/matrix.h"

namespace toric {

// A box is its lowest and its highest corner, in which -1 stands for no bound.
using BoxVisitor = std::function<void(const Vector& low, const Vector& high)>;

void for_standard_boxes(const std::vector<Vector>& heads, int variables, const BoxVisitor& visit);

// The greatest degree of such a monomial, and the sum of them all. They must be finitely many.
std::pair<Integer, Integer> standard_degrees(const std::vector<Vector>& heads, const Vector& weights);

}  // namespace toric
