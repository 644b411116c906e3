// The short rational function of a polyhedron's lattice points, by Brion's theorem and Barvinok's decomposition.
#pragma once

#include <atomic>

#include "planner/block.h"
#include "polyhedra/polyhedron.h"
#include "terms/term_sum.h"

namespace toric {

struct TooManyCones {};

// Adds factor x^image(z) for each lattice point z. The image must hold no line, and the fibres must be bounded.
// Throws TooManyCones if `cones_left` is given and runs out.
void add_generating_function(TermCollector& terms, Polyhedron polyhedron, const Rational& factor, int threads,
                             std::atomic<int64_t>* cones_left = nullptr);

// The same for a polyhedron that is known by its generators alone. False if it is for the caller to find the rows.
bool add_generating_function_of_hull(TermCollector& terms, const Description& hull, const Matrix& coordinates,
                                     int threads, std::atomic<int64_t>* cones_left);

}  // namespace toric
