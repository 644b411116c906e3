#include "counting/small_cone.h"

#include "arithmetic/rows.h"

namespace toric {

void SmallCone::assign(const Cone& cone) {
  cone_ = &cone;
  const int size = size_ = cone.dimension();
  group_.assign(cone);
  characters_.clear();
  most_zeros_ = 0;
  const int order = group_.order();
  if (cone.is_primal() || order == 1) return;
  twisted_.resize(size_t(order) * size + 1);
  int* twisted = twisted_.data();
  for (int g = 1; g < order; ++g) {
    const uint8_t* element = group_[g];
    int first = 0, count = 0, sum = 0;
    while (first < size && (!element[first] || 2 * element[first] == order)) ++first;
    if (first < size && 2 * element[first] > order) continue;
    for (int j = 0; j < size; ++j) {
      twisted[count] = j;
      count += element[j] != 0;
      sum += element[j];
    }
    characters_.push_back({element, twisted, count, first == size, 0, 0, sum});
    twisted += count;
    most_zeros_ = std::max(most_zeros_, size - count);
  }
}

// The form has 56 bits.
bool SmallCone::set_short_slopes(const Vector& form) {
  const Cone& cone = *cone_;
  int64_t most_bits = std::min<int64_t>(62, 64 - Integer(size_).bits());
  Wide sum = 0;
  for (int k = 0; k < size_; ++k) {
    if (!cone.origin[k].is_small() || std::abs(cone.origin[k].small()) >> most_bits) return false;
    sum += Wide(form[k].small()) * cone.origin[k].small();
  }
  slopes_[size_] = sum;
  if (!cone.is_primal() && short_product(form, cone.adjugate, slopes_.data())) return true;
  if ((cone.is_primal() ? cone.rays : cone.adjugate).largest_bits() > most_bits) return false;
  for (int j = 0; j < size_; ++j) {
    sum = 0;
    for (int k = 0; k < size_; ++k) sum += Wide(form[k].small()) * cone.ray(j, k).small();
    slopes_[j] = sum;
  }
  return true;
}

void SmallCone::set_form(const Vector& form) {
  slopes_.resize(size_ + 1);
  long_slopes_.clear();
  if (set_short_slopes(form)) return;
  long_slopes_.resize(size_);
  for (int j = 0; j < size_; ++j) {
    for (int k = 0; k < size_; ++k) long_slopes_[j].add_product(form[k], cone_->ray(j, k));
  }
  long_slopes_.push_back(dot(form, cone_->origin));
}

void SmallCone::set_corner(const int* values) {
  const int order = group_.order(), size = size_;
  if (cone_->is_primal()) {
    excesses_.resize(size_t(order) * size);
    for (int g = 0; g < order; ++g) {
      for (int j = 0; j < size; ++j) {
        int excess = order == 1 ? 0 : group_[g][j] - values[j];
        excesses_[g * size + j] = uint8_t(excess < 0 ? excess + order : excess);
      }
    }
  }
  // 1 / (1 / zeta - 1) = -zeta / (zeta - 1), which adds the entries to the phase of -g.
  for (Character& character : characters_) {
    uint32_t phase = 0;
    for (int j = 0; j < size; ++j) phase += character.element[j] * values[j];
    character.phase = int(phase % uint32_t(order));
    if (!character.is_real) character.opposite_phase = (character.sum + order - character.phase) % order;
  }
}

void SmallCone::set_least_corner() {
  const Cone& cone = *cone_;
  least_values_.resize(size_), residues_.resize(size_);
  for (int j = 0; j < size_; ++j) {
    least_values_[j] = cone.heights[j] || !cone.leanings.empty() ? cone.least_value(j) : Integer();
    if (order() > 1) residues_[j] = int(least_values_[j].residue(order()));
  }
  set_corner(residues_.data());
}

// Each step in n raises a facet by a whole part, of which only the residue matters, and a fraction.
void Dilations::assign(const Cone& cone) {
  const int size = cone.dimension();
  order_ = int(cone.index.small()), period_ = cone.period.small(), gaps_vary_ = false;
  heights_.resize(size), gaps_.resize(size), fractions_.resize(size);
  least_values_.resize(size), wholes_.resize(size), open_.resize(size);
  for (int j = 0; j < size; ++j) {
    open_[j] = cone.is_open(j);
    heights_[j] = cone.heights[j] ? floor_divide(cone.heights[j] * period_, cone.height_denominator) : Integer();
    if (period_ == 1) continue;
    wholes_[j] = int(floor_divide(heights_[j], period_).residue(order_));
    fractions_[j] = int64_t(heights_[j].residue(period_));
    gaps_vary_ |= fractions_[j] != 0;
  }
}

// The gap to a closed facet is below the period, and that to an open one is above zero.
void Dilations::restart() {
  for (size_t j = 0; j < gaps_.size(); ++j) gaps_[j] = open_[j] * period_, least_values_[j] = open_[j] && order_ > 1;
}

void Dilations::advance() {
  for (size_t j = 0; j < gaps_.size(); ++j) {
    bool carry = gaps_[j] < fractions_[j] + open_[j];
    gaps_[j] += carry * period_ - fractions_[j];
    least_values_[j] += wholes_[j] + carry;
    if (least_values_[j] >= order_) least_values_[j] -= order_;
  }
}

}  // namespace toric
