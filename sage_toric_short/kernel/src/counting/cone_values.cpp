#include "counting/cone_values.h"

namespace toric {

void SpecializedCone::assign_slopes(const Cone& cone, const Vector& form) {
  int size = cone.dimension();
  wide_slopes_.assign(size, 0);
  big_slopes_.clear();
  // The form has 56 bits, and PrimeField::from_wide takes 120.
  if (cone.adjugate.largest_bits() + Integer(size).bits() > 64 || cone.adjugate.largest_bits() > 62) {
    big_slopes_ = cone.adjugate.transposed() * form;
    return;
  }
  for (int j = 0; j < size; ++j) {
    Wide sum = 0;
    for (int k = 0; k < size; ++k) sum += Wide(form[k].small()) * cone.adjugate[k][j].small();
    wide_slopes_[j] = sum;
  }
}

void SpecializedCone::assign(const Cone& cone, const Vector& form) {
  int size = cone.dimension();
  sign_ = cone.sign;
  assign_slopes(cone, form);
  if (std::all_of(cone.origin.begin(), cone.origin.end(), [&](const Integer& a) { return a.bits() < 52; }) &&
      size < 1 << 16) {
    Wide sum = 0;
    for (int k = 0; k < size; ++k) sum += Wide(form[k].small()) * cone.origin[k].small();
    origin_value_ = Integer::from_wide(sum);
  } else {
    origin_value_ = dot(form, cone.origin);
  }
  least_values_.resize(size);
  for (int j = 0; j < size; ++j) least_values_[j] = cone.heights[j] ? cone.least_value(j) : Integer();

  group_.assign(cone);
  residues_.resize(size);
  for (int j = 0; j < size && cone.index != 1; ++j) residues_[j] = int(least_values_[j].residue(group_.order()));
  set_phases(residues_.data());
}

void SpecializedCone::set_phases(const int* values) {
  int order = group_.order(), size = int(wide_slopes_.size());
  phases_.resize(order);
  for (int g = 1; g < order; ++g) {
    uint32_t phase = 0;
    for (int j = 0; j < size; ++j) phase += group_[g][j] * values[j];
    phases_[g] = uint8_t(phase % order);
  }
}

uint64_t SpecializedCone::load(const PrimeField& field, ToddSeries& todd) {
  int size = int(wide_slopes_.size());
  slopes_.resize(size);
  for (int j = 0; j < size; ++j) {
    slopes_[j] = big_slopes_.empty() ? field.from_wide(wide_slopes_[j]) : field.from(big_slopes_[j]);
  }
  return field.multiply(field.from(group_.order()), todd.set_slopes(slopes_.data(), size));
}

std::pair<uint64_t, uint64_t> SpecializedCone::constant_term(const PrimeField& field, ToddSeries& todd) {
  uint64_t denominator = load(field, todd), exponent = origin_slope(field);
  for (size_t j = 0; j < slopes_.size(); ++j) {
    if (least_values_[j]) exponent = field.add(exponent, field.multiply(slopes_[j], field.from(least_values_[j])));
  }
  uint64_t numerator = todd.twisted(exponent, group_, phases_.data());
  return {sign_ > 0 ? numerator : field.subtract(0, numerator), denominator};
}

}  // namespace toric
