// The Hilbert basis of a cone of rank at most 3, in time polynomial in the digits.
//
// The sail is the bounded part of the boundary of the hull of the nonzero lattice points. A sum of two points is at
// least twice as far out as the sail. In rank 3 the converse holds: cut the sail into empty triangles; by White's
// theorem, the parallelepiped of each has no other point that far out. So the basis is the points below twice the sail.
// The sail has polynomially many vertices, and each is found by one integer program.
#pragma once

#include "polyhedra/polyhedron.h"

namespace toric {

// The cone {z : forms z >= 0} in the lattice of its span, by its facets.
Polyhedron full_cone(const Matrix& forms);

// Disjoint polytopes, some of which may be empty. The cone is {z : forms z >= 0}, and must be pointed.
std::vector<Polyhedron> hilbert_by_sail(const Matrix& forms);

}  // namespace toric
