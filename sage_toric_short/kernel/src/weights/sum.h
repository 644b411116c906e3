// What the sums of a weight share, over cones and over terms.
#pragma once

#include "weights/weighted_tally.h"

namespace toric {

// Adds the coefficients of a series that was placed to the sums of their outputs.
void add_powers(const PrimeField& field, const Exponential& exponential, const LeafSeries& series, Residue bottom,
                FractionSum* sums);

int highest_degree(const Exponential& exponential);

}  // namespace toric
