#include "counting/dilation_accumulator.h"

namespace toric {

DilationAccumulator::DilationAccumulator(const ModularTally& tally, int64_t most_residues, int64_t length)
    : tally_(tally),
      dimension_(tally.dimension()),
      residues_left_(most_residues),
      direct_(0, length),
      heights_(dimension_),
      gaps_(dimension_),
      weights_(RowGroup::kLargestIndex),
      combined_(dimension_ + 1),
      shift_(dimension_ + 1) {}

std::vector<std::vector<uint64_t>>& DilationAccumulator::tables_for(const Integer& period) {
  for (size_t i = expansions_.size(); i < tally_.primes.fields.size(); ++i) {
    poll_interrupt();
    std::vector<uint64_t> row(dimension_ + 1);
    expansions_.push_back({ToddSeries(tally_.primes.fields[i], dimension_), {}, row, row, row});
  }
  if (!period.is_small()) throw TooLong(true);
  auto& tables = tables_[period.small()];
  if (tables.empty()) {
    if ((residues_left_ -= period.small()) < 0) throw TooLong(true);
    tables.assign(expansions_.size(), std::vector<uint64_t>(period.small() * (dimension_ + 1)));
  }
  return tables;
}

void DilationAccumulator::expand(const Cone& cone, const PrimeField& field, Expansion& expansion) {
  uint64_t denominator = specialized_.load(field, expansion.todd), period = field.from(cone.period);
  if (!denominator) throw StartAgain();
  expansion.todd.expand(cone.is_primal() ? nullptr : &specialized_.group(), expansion.rows);
  uint64_t inverse = field.inverse(field.multiply(denominator, period));
  uint64_t inverse_period = field.multiply(inverse, denominator), vertex = specialized_.origin_slope(field);
  for (int j = 0; j < dimension_ && (cone.period != 1 || !cone.leanings.empty()); ++j) {
    uint64_t slope = field.multiply(specialized_.slopes()[j], inverse_period);
    vertex = field.add(vertex, field.multiply(slope, field.from(heights_[j])));
    expansion.slopes[j] = specialized_.slopes()[j];
    expansion.gap_slopes[j] = field.from(int64_t(slope));
  }
  uint64_t scale = field.multiply(inverse, period);
  expansion.scales[0] = cone.sign > 0 ? scale : field.subtract(0, scale);
  for (int k = 1; k <= dimension_; ++k) expansion.scales[k] = field.multiply(expansion.scales[k - 1], vertex);
}

void DilationAccumulator::add_residue(bool primal, const PrimeField& field, Expansion& expansion,
                                      uint64_t* polynomial) {
  int order = specialized_.group().order(), width = dimension_ + 1;
  const uint64_t* combined = expansion.rows.data();
  if (order > 1 && !primal) {
    const uint64_t* roots = expansion.todd.powers_of_root(order);
    for (int g = 0; g < order; ++g) weights_[g] = roots[specialized_.phases()[g]];
    for (int k = 0; k < width; ++k) combined_[k] = field.dot(weights_.data(), &expansion.rows[k * order], order);
    combined = combined_.data();
  }
  uint64_t shift =
      field.add(expansion.todd.linear_term(), field.dot(expansion.gap_slopes.data(), gaps_.data(), dimension_));
  if (primal) {
    specialized_.power_sums(field, expansion.slopes.data(), shift, shift_.data());
  } else {
    field.powers(shift, shift_.data(), width);
  }
  for (int k = 2; k < width; ++k) shift_[k] = field.multiply(shift_[k], expansion.todd.inverse_factorial(k));
  for (int k = 0; k < width; ++k) {
    uint64_t coefficient = field.dot(combined + k, shift_.data(), width - k);
    polynomial[k] = field.add(polynomial[k], field.multiply(coefficient, expansion.scales[k]));
  }
}

void DilationAccumulator::add(const Cone& cone) {
  auto& tables = tables_for(cone.period);
  int64_t period = cone.period.small();
  int order = int(cone.index.small());
  specialized_.assign(cone, tally_.form);
  // Each step in n raises a facet by a whole part, of which only the residue matters, and a fraction.
  std::vector<int> wholes(dimension_), least_values(dimension_), open(dimension_);
  std::vector<uint64_t> fractions(dimension_);
  for (int j = 0; j < dimension_; ++j) {
    // The gap to a closed facet is below the period, and that to an open one is above zero.
    open[j] = cone.is_open(j);
    gaps_[j] = open[j] * period;
    least_values[j] = open[j] % order;
    heights_[j] = floor_divide(cone.heights[j] * period, cone.height_denominator);
    if (period == 1) continue;
    wholes[j] = int(floor_divide(heights_[j], period).residue(order));
    fractions[j] = heights_[j].residue(period);
  }
  for (size_t i = 0; i < tables.size(); ++i) expand(cone, tally_.primes.fields[i], expansions_[i]);

  for (int64_t residue = 0; residue < period; ++residue) {
    if (residue % 16 == 15) poll_interrupt();
    specialized_.set_corner(least_values.data());
    for (size_t i = 0; i < tables.size(); ++i) {
      add_residue(cone.is_primal(), tally_.primes.fields[i], expansions_[i], &tables[i][residue * (dimension_ + 1)]);
    }
    for (int j = 0; j < dimension_; ++j) {
      bool carry = gaps_[j] < fractions[j] + open[j];
      gaps_[j] += carry * period - fractions[j];
      least_values[j] += wholes[j] + carry;
      if (least_values[j] >= order) least_values[j] -= order;
    }
  }
}

Totals DilationAccumulator::totals() {
  Totals result;
  if (Vector counts = direct_.counts(); !counts.empty()) result[{}] = std::move(counts);
  for (const auto& [period, tables] : tables_) {
    Vector& entries = result[{period}];
    for (size_t i = 0; i < tables.size(); ++i) {
      const PrimeField& field = tally_.primes.fields[i];
      for (size_t k = 0; k < tables[i].size(); ++k) {
        uint64_t factor = expansions_[i].todd.inverse_factorial(int(k % (dimension_ + 1)));
        entries.push_back(int64_t(field.lift(field.multiply(tables[i][k], factor))));
      }
    }
  }
  return result;
}

}  // namespace toric
