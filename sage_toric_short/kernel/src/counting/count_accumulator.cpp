#include "counting/count_accumulator.h"

namespace toric {

void CountAccumulator::prepare() {
  for (const PrimeField& field : tally_.primes.fields) {
    poll_interrupt();
    series_.emplace_back(field, tally_.dimension());
    batches_.emplace_back(field, series_.back(), tally_.dimension());
    sums_.emplace_back(field);
  }
}

void CountAccumulator::add(const Cone& cone) {
  if (sums_.empty()) prepare();
  specialized_.assign(cone, tally_.form);
  for (size_t i = 0; i < sums_.size(); ++i) {
    if (i % 16 == 15) poll_interrupt();
    specialized_.add_constant_term(tally_.primes.fields[i], series_[i], batches_[i], sums_[i]);
  }
}

Totals CountAccumulator::totals() {
  Totals result;
  if (Vector counts = direct_.counts(); !counts.empty()) result[{}] = std::move(counts);
  for (size_t i = 0; i < sums_.size(); ++i) {
    const PrimeField& field = tally_.primes.fields[i];
    batches_[i].flush(series_[i], sums_[i]);
    if (!sums_[i].denominator) throw StartAgain();
    result[{1}].push_back(int64_t(field.lift(field.multiply(sums_[i].numerator, field.inverse(sums_[i].denominator)))));
  }
  return result;
}

}  // namespace toric
