// The least sum of some positive integers in each class modulo another, by Boecker and Liptak's round robin.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

struct Residues {
  // The time is that of two additions for each generator and class.
  Residues(int64_t modulus, const Vector& generators);

  Vector least;   // -1 for a class that holds no sum
  Vector needed;  // the generators that are no sums of the modulus and the generators before them
  Integer largest, total;
};

}  // namespace toric
