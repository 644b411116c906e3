// Witness refinement: a basis of a lattice ideal as a few polytopes, however many elements it has.
//
// The positive lattice vectors are split by their signs into boxes. A box in which no vector has a witness belongs
// to the basis whole. Otherwise everything that one witness rules out is cut away, and the rest is looked at again.
#pragma once

#include "polyhedra/polyhedron.h"
#include "toric/witnesses.h"

namespace toric {

struct BasisPiece {
  Support support;
  Polyhedron points;  // its image is the z
};

// The pieces are disjoint. The columns of `basis` span the lattice; the rows of `order` are forms in its coordinates.
//
// The seeds are positive z of which no head divides another. Only what their staircase leaves is refined. Unless
// witnesses may slide, the map of every piece is the identity.
std::vector<BasisPiece> refine_groebner(const Matrix& basis, const Matrix& order, const std::vector<Vector>& seeds,
                                        bool may_slide);
std::vector<BasisPiece> refine_graver(const Matrix& basis);
// A cell of rank up to 3 has a closed form. One of rank 4 or 5 is triangulated, and refined only if it has long
// families.
std::vector<BasisPiece> graver_by_cells(const Matrix& basis);

// The Hilbert basis of the pointed cone {z : facets z >= 0}, which must have full dimension.
std::vector<Polyhedron> refine_hilbert(const Matrix& facets);

}  // namespace toric
