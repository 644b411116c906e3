// Bases of a lattice of rank 2, in closed form. The Hilbert basis of each sign cell is a few arithmetic progressions,
// read off the Hirzebruch-Jung continued fraction. Their union is the Graver basis, which holds the Groebner basis.
#pragma once

#include "polyhedra/points.h"
#include "toric/refinement.h"

namespace toric {

// The Hilbert basis of the cone of two primitive vectors, without `end`. Each first and step span the lattice.
void append_progressions(Vector at, const Vector& end, std::vector<Run>& runs);

std::vector<BasisPiece> groebner_in_rank_two(const Matrix& basis, const Matrix& order);
std::vector<BasisPiece> graver_in_rank_two(const Matrix& basis);

}  // namespace toric
