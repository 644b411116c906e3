// The short rational function of a polyhedron's lattice points, by Brion's theorem and Barvinok's decomposition.
#pragma once

#include <atomic>

#include "polyhedra/polyhedron.h"
#include "terms/term_sum.h"

namespace toric {

struct TooManyCones {};

// Adds factor x^image(z) for each lattice point z. The image must hold no line, and the fibres must be bounded.
// Throws TooManyCones if `cones_left` is given and runs out.
void add_generating_function(TermCollector& terms, Polyhedron polyhedron, const Rational& factor, int threads,
                             std::atomic<int64_t>* cones_left = nullptr);

}  // namespace toric
