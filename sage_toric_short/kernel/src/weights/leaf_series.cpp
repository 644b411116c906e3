#include "weights/leaf_series.h"

#include "support/interrupt.h"

namespace toric {

void LeafGroup::assign_trivial(int size) {
  is_primal = false;
  order = exponent = 1;
  factors = size;
  most_poles = most_complex_poles = -1;
  twists.clear();
  characters.assign(1, {0, 0, size, 0, true});
}

void LeafGroup::assign(const Cone& cone, const std::vector<int>& ray_copies, int size) {
  assign_trivial(size);
  if (cone.index == 1) return;
  copies = ray_copies;
  elements.assign(cone);
  order = elements.order();
  if ((is_primal = cone.is_primal())) return;
  exponent = group_exponent(cone);
  int rays = cone.dimension(), unit = order / exponent;
  for (int g = 1; g < order; ++g) {
    const uint8_t* element = elements[g];
    const uint8_t* complex = std::find_if(element, element + rays, [&](int a) { return a && 2 * a != order; });
    Character character{int(twists.size()), 0, size, 0, complex == element + rays};
    if (!character.is_real && 2 * *complex > order) continue;
    for (int j = 0; j < rays; ++j) {
      if (!element[j]) continue;
      twists.push_back({j, element[j] / unit});
      character.poles -= copies[j];
      character.turn += copies[j] * twists.back().root;
    }
    character.end = int(twists.size());
    character.turn %= exponent;
    most_poles = std::max(most_poles, character.poles);
    if (!character.is_real) most_complex_poles = std::max(most_complex_poles, character.poles);
    characters.push_back(character);
  }
}

void LeafGroup::find_corner(const int* least_values, uint8_t* corner) const {
  if (is_primal) return void(std::copy_n(least_values, copies.size(), corner));
  for (const Character& character : characters) {
    int phase = 0;
    for (int i = character.begin; i < character.end; ++i) phase += twists[i].root * least_values[twists[i].ray];
    *corner++ = uint8_t(phase % exponent);
  }
}

SeriesTables::SeriesTables(const PrimeField& field, int width, uint64_t root_orders)
    : field(field),
      inverse_factorials(toric::inverse_factorials(field, width + 2)),
      inverses(width + 2),
      even_logarithm(width / 2 + 1),
      width_(width),
      root_orders_(root_orders) {
  Residue factorial = field.one();
  for (int n = 1; n < width + 2; ++n) {
    inverses[n] = field.multiply(inverse_factorials[n], factorial);
    factorial = field.multiply(factorial, field.from(n));
  }
  // Without its pole, the factor of zeta = 1 is the inverse of sinh(x / 2) / (x / 2).
  std::vector<Residue> sinh(even_logarithm.size());
  Residue quarter = field.multiply(inverses[2], inverses[2]), scale = field.one();
  for (int n = 1; n < int(sinh.size()); ++n) {
    sinh[n] = field.multiply(scale = field.multiply(scale, quarter), inverse_factorials[2 * n + 1]);
    Residue known = field.dot(&even_logarithm[1], &sinh[n - 1], n - 1, -1);
    even_logarithm[n] = field.negated(field.add(known, field.multiply(field.from(2 * n), sinh[n])));
  }
}

Residue SeriesTables::inverse(int64_t number) {
  if (number < int64_t(inverses.size())) return inverses[number];
  Residue& known = small_inverses_[number];
  return known ? known : known = field.inverse(field.from(number));
}

const std::vector<SeriesTables::Root>& SeriesTables::roots(const LeafGroup& group) {
  std::vector<Root>& table = roots_[group.exponent];
  if (table.empty()) {
    if (!generator_ && group.exponent > 2) generator_ = field.root_of_unity(root_orders_);
    Residue root = generator_ ? field.power(generator_, root_orders_ / group.exponent) : field.from(-1);
    table.resize(group.exponent, {field.one(), {}, {}});
    for (int a = 1; a < group.exponent; ++a) table[a].value = field.multiply(table[a - 1].value, root);
  }
  for (auto [ray, a] : group.twists) {
    if (table[a].logarithm.empty()) tabulate(table[a]);
  }
  return table;
}

// g = 1 / (1 - zeta exp(x)) satisfies g' = g^2 - g, so the factor's logarithm is x (g - 1/2).
void SeriesTables::tabulate(Root& root) const {
  poll_interrupt();
  root.pole = field.inverse(field.subtract(root.value, field.one()));
  std::vector<Residue> g(width_, field.negated(root.pole)), logarithm(width_);
  for (int n = 1; n < width_; ++n) {
    g[n] = field.multiply(field.subtract(field.dot(g.data(), &g[n - 1], n, -1), g[n - 1]), inverses[n]);
    logarithm[n] = field.subtract(g[n - 1], n == 1 ? inverses[2] : n % 2 ? Residue() : even_logarithm[n / 2]);
  }
  root.logarithm = std::move(logarithm);
}

Residue LeafSeries::expand(SeriesTables& tables, const LeafGroup& group, const Exponential& exponential, int degree) {
  const PrimeField field = tables.field;
  tables_ = &tables, group_ = &group, slopes_ = exponential.slopes, degree_ = degree;
  width_ = group.factors + degree + 1;
  factors_.assign(exponential.factors, exponential.factors + group.factors);
  Residue order = group.order == 1 ? field.one() : field.from(group.order);
  Residue product = group.is_primal ? field.one() : order, sum;
  for (Residue& factor : factors_) {
    if (group.is_primal) factor = field.multiply(factor, order);
    product = field.multiply(product, factor);
    sum = field.add(sum, factor);
  }
  linear_ = field.subtract(exponential.shift, field.multiply(sum, tables.inverses[2]));
  if (group.characters.size() > 1) roots_ = &tables.roots(group);
  sum_powers();
  series_.resize(group.characters.size() * width_);
  scales_.resize(group.characters.size());
  logarithm_.resize(width_);
  for (size_t number = 0; number < group.characters.size(); ++number) expand_character(number);
  return group.factors % 2 ? field.negated(product) : product;
}

void LeafSeries::sum_powers() {
  const PrimeField field = tables_->field;
  const LeafGroup& group = *group_;
  int size = group.factors, rays = group.most_poles < 0 ? 0 : int(group.copies.size());
  auto sum_by_rays = [&](int n) {
    const Residue* power = running_.data();
    for (int j = 0; j < rays; ++j) {
      Residue sum = *power++;
      for (int c = 1; c < group.copies[j]; ++c) sum = field.add(sum, *power++);
      ray_sums_[size_t(n) * rays + j] = sum;
    }
  };
  ray_sums_.resize(size_t(width_) * rays);
  ray_products_.resize(rays);
  int owned = 0;
  for (int j = 0; j < rays; ++j) {
    Residue product = factors_[owned++];
    for (int c = 1; c < group.copies[j]; ++c) product = field.multiply(product, factors_[owned++]);
    ray_products_[j] = product;
  }
  squares_.resize(size);
  for (int i = 0; i < size; ++i) squares_[i] = field.multiply(factors_[i], factors_[i]);
  auto raise = [&](Residue* out, const Residue* in, int count) {
    for (int i = 0; i < count; ++i) out[i] = field.multiply(in[i], squares_[i]);
  };

  // Over all factors, two sums for each product: that of the squares, and that of neighbouring powers.
  int half = (width_ - 1) / 2;
  untwisted_.resize(half + 2);
  running_ = squares_;
  powers_.resize(size);
  untwisted_[1] = field.dot(factors_.data(), factors_.data(), size);
  for (int n = 2; n <= half; n += 2, std::swap(running_, powers_)) {
    untwisted_[n] = field.dot(running_.data(), running_.data(), size);
    if (n == half) break;
    raise(powers_.data(), running_.data(), size);
    untwisted_[n + 1] = field.dot(running_.data(), powers_.data(), size);
  }
  for (int n = 1; n <= half; ++n) untwisted_[n] = field.multiply(untwisted_[n], tables_->even_logarithm[n]);

  for (int first : {1, 2}) {
    int poles = first == 1 ? group.most_complex_poles : group.most_poles;
    if (poles < 0) continue;
    running_ = first == 1 ? factors_ : squares_;
    for (int n = first; n <= poles + degree_; n += 2) {
      if (n > first) raise(running_.data(), running_.data(), owned);
      sum_by_rays(n);
    }
  }
}

void LeafSeries::expand_character(size_t number) {
  const PrimeField field = tables_->field;
  const LeafGroup& group = *group_;
  auto [begin, end, poles, turn, is_real] = group.characters[number];
  int step = is_real ? 2 : 1, length = (poles + degree_) / step;
  const Residue* logarithm = untwisted_.data();
  if (number) {
    // A twisted factor has no pole, so its slope is taken back out of the common denominator.
    Residue scale = field.one();
    for (int i = begin; i < end; ++i) {
      auto [ray, a] = group.twists[i];
      Residue factor = ray_products_[ray];
      for (int c = 0; c < group.copies[ray]; ++c) factor = field.multiply(factor, (*roots_)[a].pole);
      scale = field.multiply(scale, factor);
    }
    scales_[number] = scale;
    size_t rays = group.copies.size();
    for (int k = 1, n = step; k <= length; ++k, n += step) logarithm_[k] = n % 2 ? Residue() : untwisted_[n / 2];
    for (int first = begin; first < end; first += Products::kMost) {
      int count = std::min(end - first, Products::kMost);
      const Residue *sums[Products::kMost], *constants[Products::kMost];
      for (int i = 0; i < count; ++i) {
        auto [ray, a] = group.twists[first + i];
        sums[i] = &ray_sums_[ray], constants[i] = (*roots_)[a].logarithm.data();
      }
      for (int k = 1, n = step; k <= length; ++k, n += step) {
        Products sum;
        for (int i = 0; i < count; ++i) sum.add(sums[i][n * rays], constants[i][n]);
        logarithm_[k] = field.add(logarithm_[k], field.reduce(sum));
      }
    }
    logarithm = logarithm_.data();
  }
  Residue* series = &series_[number * width_];
  const Residue* inverses = tables_->inverses.data();
  series[0] = field.one();
  for (int k = 1; k <= length; ++k) {
    series[k] = field.multiply(field.dot(logarithm + 1, series + k - 1, k, -1), inverses[k * step]);
  }
}

void LeafSeries::add_characters(const uint8_t* phases) {
  const PrimeField field = tables_->field;
  const LeafGroup& group = *group_;
  sum_.resize(width_);
  for (int n = 0; n < width_; ++n) sum_[n] = n % 2 ? Residue() : series_[n / 2];
  for (size_t first = 1; first < group.characters.size(); first += Products::kMost) {
    lazy_.assign(width_, {});
    for (size_t g = first; g < std::min(group.characters.size(), first + Products::kMost); ++g) {
      auto [begin, end, poles, turn, is_real] = group.characters[g];
      int skipped = group.factors - poles, length = width_ - skipped;
      const Residue* series = &series_[g * width_];
      Products* out = &lazy_[skipped];
      if (is_real) {
        Residue scale = phases[g] ? field.negated(scales_[g]) : scales_[g];
        for (int n = 0; n < length; n += 2) out[n].add(scale, series[n / 2]);
        continue;
      }
      Residue own = (*roots_)[phases[g]].value;
      Residue conjugate = (*roots_)[turn - phases[g] + (turn < phases[g] ? group.exponent : 0)].value;
      Residue scales[2] = {field.multiply(scales_[g], field.add(own, conjugate)),
                           field.multiply(scales_[g], field.subtract(own, conjugate))};
      for (int n = 0; n < length; ++n) out[n].add(scales[(n + skipped) % 2], series[n]);
    }
    for (int n = 0; n < width_; ++n) sum_[n] = field.add(sum_[n], field.reduce(lazy_[n]));
  }
}

void LeafSeries::add_points(const uint8_t* least_values, Residue slope) {
  const PrimeField field = tables_->field;
  int order = group_->order, size = int(group_->copies.size());
  bases_.resize(order);
  for (int g = 0; g < order; ++g) {
    Products sum;
    sum.add_small(slope, 1);
    const uint8_t* element = group_->elements[g];
    for (int j = 0; j < size; ++j) {
      int excess = element[j] - least_values[j];
      sum.add_small(slopes_[j], excess < 0 ? excess + order : excess);
    }
    bases_[g] = field.multiply(field.reduce(sum), field.radix());
  }
  powers_.assign(2 * order, field.one());
  Residue *lower = powers_.data(), *upper = lower + order;
  for (int n = 0; n < width_; n += 2, std::swap(lower, upper)) {
    moved_[n] = field.dot(lower, lower, order);
    if (n + 1 == width_) break;
    for (int g = 0; g < order; ++g) upper[g] = field.multiply(lower[g], bases_[g]);
    moved_[n + 1] = field.dot(lower, upper, order);
  }
}

void LeafSeries::place(const uint8_t* corner, Residue slope) {
  const PrimeField field = tables_->field;
  moved_.resize(width_);
  if (group_->is_primal) {
    add_points(corner, field.add(slope, linear_));
  } else {
    field.powers(field.add(slope, linear_), moved_.data(), width_);
  }
  for (int n = 2; n < width_; ++n) moved_[n] = field.multiply(moved_[n], tables_->inverse_factorials[n]);
  if (group_->characters.size() > 1) add_characters(corner);
}

}  // namespace toric
