#include "counting/count_accumulator.h"

namespace toric {

CountAccumulator::CountAccumulator(const Job& job) : job_(job) {
  for (const PrimeField& field : job.primes.fields) {
    poll_interrupt();
    series_.emplace_back(field, int(job.form.size()));
    sums_.emplace_back(field);
  }
}

void CountAccumulator::add(const Cone& cone) {
  specialized_.assign(cone, job_.form);
  for (size_t i = 0; i < sums_.size(); ++i) {
    if (i % 16 == 15) poll_interrupt();
    const PrimeField& field = job_.primes.fields[i];
    auto [top, bottom] = specialized_.constant_term(field, series_[i]);
    if (!bottom) throw PoleMet();
    sums_[i].add(field, top, bottom);
  }
}

Totals CountAccumulator::totals() {
  Totals result;
  for (size_t i = 0; i < sums_.size(); ++i) {
    const PrimeField& field = job_.primes.fields[i];
    result[1].push_back({field.lift(field.multiply(sums_[i].numerator, field.inverse(sums_[i].denominator)))});
  }
  return result;
}

}  // namespace toric
