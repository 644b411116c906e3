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

void CountAccumulator::read_slopes(const PrimeField& field, Residue* slopes) const {
  for (size_t j = 0; j < slopes_.size(); ++j) {
    slopes[j] = small_.long_slopes().empty() ? field.scaled(small_.slopes()[j]) : field.from(small_.long_slopes()[j]);
  }
}

void CountAccumulator::start(const Cone& root) {
  if (batches_.empty()) prepare();
  read(root);
  path_.resize(std::max(path_.size(), batches_.size() * slopes_.size()));
  for (size_t i = 0; i < batches_.size(); ++i) read_slopes(tally_.primes.fields[i], &path_[i * slopes_.size()]);
}

void CountAccumulator::follow(const EdgeStep& step) {
  const size_t width = slopes_.size(), length = batches_.size() * width;
  if (path_.size() < (step.depth + 1) * length) path_.resize(2 * step.depth * length);
  Residue* slopes = &path_[step.depth * length];
  std::copy_n(slopes - length, length, slopes);
  for (const PrimeField field : tally_.primes.fields) {
    const Residue along = slopes[step.ray];
    for (int i = 0; i < step.gainers; ++i) slopes[step.gaining[i]] = field.add(slopes[step.gaining[i]], along);
    for (int i = 0; i < step.losers; ++i) slopes[step.losing[i]] = field.subtract(slopes[step.losing[i]], along);
    if (step.is_reversed) slopes[step.ray] = field.negated(along);
    if (step.length) slopes[width - 1] = field.add(slopes[width - 1], field.multiply(along, field.from(step.length)));
    slopes += width;
  }
}

void CountAccumulator::add_reached(size_t depth) {
  const size_t width = slopes_.size();
  const Residue* slopes = &path_[depth * batches_.size() * width];
  for (size_t i = 0; i < batches_.size(); ++i, slopes += width) {
    batches_[i].add(series_[i], slopes, slopes[width - 1], tally_.primes.fields[i].one());
  }
}

void CountAccumulator::add_untwisted() {
  if (batches_.empty()) prepare();
  const int size = tally_.dimension();
  for (size_t i = 0; i < batches_.size(); ++i) {
    if (i % 16 == 15) poll_interrupt();
    const PrimeField field = tally_.primes.fields[i];
    read_slopes(field, slopes_.data());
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
