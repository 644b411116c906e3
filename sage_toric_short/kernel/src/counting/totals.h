// Sums of cones' contributions, modulo primes. Those of any parts of the stream add up to that of the whole.
#pragma once

#include <map>

#include "arithmetic/modular.h"

namespace toric {

// A sum of quasi-polynomials in n, by their periods. Entry [period][prime][residue * width + k] is the coefficient
// of n^k, as a plain residue. A count has one period, 1, and width 1.
using Totals = std::map<int64_t, std::vector<std::vector<uint64_t>>>;

// The generic form vanishes on a ray modulo some prime: the work must start again with another.
struct PoleMet : std::exception {};

// The periods that were met add up to more than was allowed.
struct PeriodsTooLong : std::exception {};

void add_totals(Totals& sum, const Totals& part, const PrimeFields& primes);

// The values at n = 0, ..., length - 1, each the integer of least absolute value that fits.
std::vector<Integer> values_of(const Totals& totals, const PrimeFields& primes, int64_t length);

}  // namespace toric
