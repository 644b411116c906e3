// The least sum of some positive integers in each class modulo another: shortest paths on the residues.
//
// A generator is taken in by passes that offer it, its double, and so on, to every class. That is up to log(modulus)
// passes and mostly two or three. Each reads the table in order, which is far quicker than to walk round its cycles.
#pragma once

#include <variant>

#include "arithmetic/matrix.h"

namespace toric {

class Residues {
 public:
  // The generators must be increasing, and have no factor in common with the modulus.
  Residues(int64_t modulus, const Vector& generators);

  Integer least(size_t residue) const;

  Vector needed;  // the generators that are no sums of the modulus and the generators before them
  Integer largest, total;

 private:
  template <class Number>
  void fill(const Vector& generators, const Integer& unreached);

  int64_t modulus_;
  std::variant<std::vector<int32_t>, std::vector<int64_t>, std::vector<Wide>, Vector> quotients_;  // by the modulus
};

}  // namespace toric
