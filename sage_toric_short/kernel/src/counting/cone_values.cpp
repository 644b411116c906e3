#include "counting/cone_values.h"

#include "arithmetic/rows.h"

namespace toric {

void SpecializedCone::assign_slopes(const Cone& cone, const Vector& form) {
  int size = cone.dimension();
  wide_slopes_.resize(size);
  big_slopes_.clear();
  if (!primal_ && short_product(form, cone.adjugate, wide_slopes_.data())) return;
  // The form has 56 bits, and PrimeField::scaled takes 120.
  int64_t bits = (primal_ ? cone.rays : cone.adjugate).largest_bits();
  if (bits + Integer(size).bits() > 64 || bits > 62) {
    big_slopes_ = (primal_ ? cone.rays : cone.adjugate.transposed()) * form;
    return;
  }
  for (int j = 0; j < size; ++j) {
    Wide sum = 0;
    for (int k = 0; k < size; ++k) sum += Wide(form[k].small()) * cone.ray(j, k).small();
    wide_slopes_[j] = sum;
  }
}

void SpecializedCone::assign(const Cone& cone, const Vector& form) {
  int size = cone.dimension();
  size_ = size;
  sign_ = cone.sign;
  primal_ = cone.is_primal();
  assign_slopes(cone, form);
  if (std::all_of(cone.origin.begin(), cone.origin.end(),
                  [&](const Integer& a) { return a.is_small() && std::abs(a.small()) >> 52 == 0; }) &&
      size < 1 << 16) {
    Wide sum = 0;
    for (int k = 0; k < size; ++k) sum += Wide(form[k].small()) * cone.origin[k].small();
    origin_value_ = Integer::from_wide(sum);
  } else {
    origin_value_ = dot(form, cone.origin);
  }
  least_values_.resize(size);
  for (int j = 0; j < size; ++j)
    least_values_[j] = cone.heights[j] || !cone.leanings.empty() ? cone.least_value(j) : Integer();

  group_.assign(cone);
  residues_.resize(size);
  for (int j = 0; j < size && cone.index != 1; ++j) residues_[j] = int(least_values_[j].residue(group_.order()));
  set_corner(residues_.data());
}

void SpecializedCone::set_corner(const int* values) {
  int order = group_.order(), size = size_;
  if (primal_) {
    excesses_.resize(size_t(order) * size);
    for (int g = 0; g < order; ++g) {
      for (int j = 0; j < size; ++j) {
        int excess = order == 1 ? 0 : group_[g][j] - values[j];
        excesses_[g * size + j] = uint8_t(excess < 0 ? excess + order : excess);
      }
    }
    return;
  }
  phases_.resize(order);
  for (int g = 1; g < order; ++g) {
    uint32_t phase = 0;
    for (int j = 0; j < size; ++j) phase += group_[g][j] * values[j];
    phases_[g] = uint8_t(phase % order);
  }
}

void SpecializedCone::read_slopes(const PrimeField& field) {
  slopes_.resize(size_);
  scratch_.resize(size_ + 1);
  for (int j = 0; j < size_; ++j) {
    slopes_[j] = big_slopes_.empty() ? field.scaled(wide_slopes_[j]) : field.scaled(big_slopes_[j]);
  }
}

uint64_t SpecializedCone::load(const PrimeField& field, ToddSeries& todd) {
  read_slopes(field);
  uint64_t index = field.from(group_.order());
  if (!primal_) return field.multiply(index, todd.set_slopes(slopes_.data(), size_));
  for (int j = 0; j < size_; ++j) scratch_[j] = field.multiply(index, slopes_[j]);
  return todd.set_slopes(scratch_.data(), size_);
}

void SpecializedCone::power_sums(const PrimeField& field, const uint64_t* slopes, uint64_t start, uint64_t* sums) {
  int order = group_.order(), size = size_;
  bases_.resize(order);
  for (int g = 0; g < order; ++g) {
    UnsignedWide slope = start;
    for (int j = 0; j < size; ++j) slope += UnsignedWide(slopes[j]) * excesses_[g * size + j];
    bases_[g] = field.residue(slope);
  }
  // Two powers for each multiplication: the sums of squares, and of neighbours' products.
  powers_.assign(2 * order, field.one());
  uint64_t *lower = powers_.data(), *upper = lower + order;
  for (int k = 0; k <= size; k += 2, std::swap(lower, upper)) {
    sums[k] = field.dot(lower, lower, order);
    if (k == size) break;
    for (int g = 0; g < order; ++g) upper[g] = field.multiply(lower[g], bases_[g]);
    sums[k + 1] = field.dot(lower, upper, order);
  }
}

void SpecializedCone::add_constant_term(const PrimeField& field, ToddSeries& todd, ToddBatch& batch, FractionSum& sum) {
  read_slopes(field);
  uint64_t exponent = origin_slope(field), divisor = field.from(sign_ * group_.order());
  for (int j = 0; j < size_; ++j) {
    if (least_values_[j]) exponent = field.add(exponent, field.multiply(slopes_[j], field.from(least_values_[j])));
  }
  if (primal_) {
    uint64_t bottom = field.multiply(field.from(sign_), load(field, todd));
    power_sums(field, slopes_.data(), field.add(exponent, todd.linear_term()), scratch_.data());
    return sum.add(field, todd.summed(scratch_.data()), bottom);
  }
  batch.add(todd, slopes_.data(), exponent, divisor);
  if (group_.order() == 1) return;
  uint64_t bottom = field.multiply(divisor, todd.set_slopes(slopes_.data(), size_, group_.most_zeros()));
  sum.add(field, todd.twisted(exponent, group_, phases_.data()), bottom);
}

}  // namespace toric
