// Witness refinement: a basis of a lattice ideal as a few polytopes, however many elements it has.
//
// The positive lattice vectors are split by their signs into boxes. A box in which no vector has a witness belongs
// to the basis whole. Otherwise everything that one witness rules out is cut away, and the rest is looked at again.
#pragma once

#include "toric/witnesses.h"

namespace toric {

struct BasisPiece {
  Support support;
  Matrix inequalities;
};

// The pieces are disjoint. The columns of `basis` span the lattice; the rows of `order` are forms in its coordinates.
std::vector<BasisPiece> refine(const Matrix& basis, const Matrix& order, const WitnessRule& rule);

}  // namespace toric
