// The constants in the series of 1 / (1 - zeta exp(x)) over one prime field, for a root of unity zeta.
//
// A logarithm is kept as x d/dx of itself, which is what its exponential needs.
#pragma once

#include "arithmetic/modular.h"

namespace toric {

struct ToddConstants {
  // All are by n, and reach past the number of factors.
  ToddConstants(const PrimeField& field, int most_factors);

  int width;
  std::vector<Residue> inverse_factorials, inverses;
  std::vector<Residue> logarithm;       // of x / (exp(x) - 1)
  std::vector<Residue> even_logarithm;  // the same without its linear term, as a series in x^2
};

// By the power a of a primitive root: zeta^a; 1 / (zeta^a - 1); and at a * width + n, its logarithm less that for 1.
template <class Element>
struct RootTables {
  std::vector<Element> powers, poles, logarithms;
};
RootTables<Residue> tabulate_roots(const PrimeField& field, const ToddConstants& constants, int order);

}  // namespace toric
