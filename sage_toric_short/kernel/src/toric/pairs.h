// Gebauer and Moeller's criterion: of the common multiples with a new head, only the minimal ones need a pair.
//
// This is the one step of a completion that looks at every head, so it sees only the ranks of their exponents.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

class Pairs {
 public:
  explicit Pairs(size_t variables) : exponents_(variables, Vector(1)), ranks_(variables) {}

  // Adds the head of a move, and returns the positions of the earlier ones that it must be paired with.
  std::vector<size_t> add(const Vector& move);

 private:
  int32_t rank_of(size_t variable, const Integer& exponent);

  // For each variable: 0 and the exponents that occur, in order; and the place among them of each head's.
  std::vector<Vector> exponents_;
  std::vector<std::vector<int32_t>> ranks_;
};

}  // namespace toric
