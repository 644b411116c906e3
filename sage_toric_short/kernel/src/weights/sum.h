// What the sums of a weight share, over cones and over terms.
#pragma once

#include "weights/power_forms.h"
#include "weights/weighted_tally.h"

namespace toric {

// Adds the coefficients of a series that was placed to the sums of their outputs.
void add_powers(const PrimeField& field, const Exponential& exponential, const LeafSeries& series, Residue bottom,
                FractionSum* sums);

// What one cone takes at least for these polynomials, modulo one prime.
double cone_effort(const std::vector<Polynomial>& polynomials, int dimension);

int highest_degree(const Exponential& exponential);

}  // namespace toric
