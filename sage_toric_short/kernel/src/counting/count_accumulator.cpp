#include "counting/count_accumulator.h"

namespace toric {

CountAccumulator::CountAccumulator(const Job& job) : job_(job) {
  for (const PrimeField& field : job.primes.fields) {
    poll_interrupt();
    series_.emplace_back(field, int(job.form.size()));
    batches_.emplace_back(field, series_.back(), int(job.form.size()));
    sums_.emplace_back(field);
  }
}

void CountAccumulator::add(const Cone& cone) {
  specialized_.assign(cone, job_.form);
  for (size_t i = 0; i < sums_.size(); ++i) {
    if (i % 16 == 15) poll_interrupt();
    specialized_.add_constant_term(job_.primes.fields[i], series_[i], batches_[i], sums_[i]);
  }
}

Totals CountAccumulator::totals() {
  Totals result;
  for (size_t i = 0; i < sums_.size(); ++i) {
    const PrimeField& field = job_.primes.fields[i];
    batches_[i].flush(series_[i], sums_[i]);
    if (!sums_[i].denominator) throw PoleMet();
    result[1].push_back({field.lift(field.multiply(sums_[i].numerator, field.inverse(sums_[i].denominator)))});
  }
  return result;
}

}  // namespace toric
