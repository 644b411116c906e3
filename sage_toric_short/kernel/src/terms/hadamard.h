// The intersection lemma (Barvinok and Woods, Lemma 3.4). A term's series is the image of an orthant, so the
// Hadamard product of two terms is the image of a polyhedron: the pairs of points that have the same exponent.
#pragma once

#include "polyhedra/polyhedron.h"
#include "terms/term_sum.h"

namespace toric {

TermSum hadamard_product(const TermSum& a, const TermSum& b, const Matrix& direction);

// The part of the series whose exponents satisfy the inequalities.
TermSum restricted(const TermSum& sum, const Matrix& direction, const Matrix& inequalities);

// The sum of the coefficients of that part. The inequalities must bound a polytope.
Rational total_within(const TermSum& sum, const Matrix& direction, const Matrix& inequalities);

}  // namespace toric
