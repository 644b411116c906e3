#include "counting/count_accumulator.h"

namespace toric {

void CountAccumulator::prepare() {
  for (const PrimeField& field : tally_.primes.fields) {
    poll_interrupt();
    series_.push_back(ToddSeries({&field}, tally_.dimension()));
    batches_.emplace_back(field, tally_.dimension());
  }
  slopes_.resize(tally_.dimension() + 1);
}

void CountAccumulator::add_untwisted() {
  if (batches_.empty()) prepare();
  const int size = tally_.dimension();
  for (size_t i = 0; i < batches_.size(); ++i) {
    if (i % 16 == 15) poll_interrupt();
    const PrimeField field = tally_.primes.fields[i];
    for (int j = 0; j <= size; ++j) {
      slopes_[j] =
          small_.long_slopes().empty() ? field.scaled(small_.slopes()[j]) : field.from(small_.long_slopes()[j]);
    }
    Residue index = field.from(small_.order()), exponent = field.multiply(slopes_[size], index);
    for (int j = 0; j < size; ++j) {
      if (const Integer& least = small_.least_values()[j]) {
        exponent = field.add(exponent, field.multiply(slopes_[j], field.from(least)));
      }
    }
    batches_[i].add(series_[i], slopes_.data(), exponent, small_.cone().sign > 0 ? index : field.negated(index));
  }
}

void CountAccumulator::add(const Cone& cone) {
  read(cone);
  small_.set_least_corner();
  bool is_batched = !cone.is_primal() && !has_copies();
  if (is_batched) add_untwisted();
  if (!is_batched || small_.order() > 1) evaluator().add_constant_term(small_, is_batched);
}

Totals CountAccumulator::totals() {
  Totals result = evaluated();
  if (Vector counts = direct_.counts(); !counts.empty()) result[{}] = std::move(counts);
  for (size_t i = 0; i < batches_.size(); ++i) {
    const PrimeField& field = tally_.primes.fields[i];
    FractionSum sum(field);
    batches_[i].flush(series_[i], sum);
    if (!sum.denominator) throw StartAgain();
    Vector& entries = result[{1}];
    entries.resize(batches_.size());
    Residue value = field.multiply(sum.numerator, field.inverse(sum.denominator));
    entries[i] = int64_t(field.lift(field.add(value, field.from(entries[i]))));
  }
  return result;
}

}  // namespace toric
