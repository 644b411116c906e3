#include "counting/todd.h"

#include <map>

namespace toric {

ToddSeries::ToddSeries(const PrimeField& field, int most_factors)
    : field_(field),
      width_(most_factors + 2),
      inverse_factorials_(inverse_factorials(field, width_ + 1)),
      inverses_(width_ + 1, field.one()),
      logarithm_at_one_(width_),
      even_logarithm_(width_),
      slopes_(width_),
      squares_(size_t(width_ / 4 + 2) * width_),
      powers_(size_t(width_) * width_),
      even_sums_(width_),
      logarithm_(width_),
      shared_logarithm_(width_),
      series_(width_),
      twisted_factors_(width_) {
  uint64_t factorial = field.one();
  for (int n = 1; n <= width_; ++n) {
    inverses_[n] = field.multiply(inverse_factorials_[n], factorial);
    factorial = field.multiply(factorial, field.from(n));
  }
  // With B = x / (exp(x) - 1), x d/dx log B = 1 - x - B.
  std::vector<uint64_t> bernoulli(width_, field.one());
  for (int n = 1; n < width_; ++n) {
    logarithm_at_one_[n] = field.dot(bernoulli.data(), &inverse_factorials_[n + 1], n, -1);
    bernoulli[n] = field.subtract(0, logarithm_at_one_[n]);
  }
  logarithm_at_one_[1] = field.subtract(logarithm_at_one_[1], field.one());
  for (int n = 1; 2 * n < width_; ++n) even_logarithm_[n] = field.multiply(logarithm_at_one_[2 * n], inverses_[2]);
}

// A small count would spend most of its time on these tables, so each thread keeps the latest ones.
const ToddSeries::Roots& ToddSeries::roots(int order) {
  if (int(roots_.size()) <= order) roots_.resize(order + 1);
  if (roots_[order]) return *roots_[order];
  constexpr size_t kMostKept = 500;
  thread_local std::map<std::tuple<uint64_t, int, int>, std::shared_ptr<const Roots>> kept;
  if (kept.size() > kMostKept) kept.clear();
  auto& table = kept[{field_.prime(), width_, order}];
  if (!table) table = std::make_shared<Roots>(tabulate_roots(order));
  return *(roots_[order] = table);
}

ToddSeries::Roots ToddSeries::tabulate_roots(int order) const {
  Roots table;
  const PrimeField field = field_;
  table.powers.assign(order, field.one());
  table.poles.resize(order);
  table.logarithms.resize(size_t(order) * width_);
  uint64_t root = field.root_of_unity(order), inverse_order = field.inverse(field.from(order));
  std::vector<uint64_t> counting(order), g(width_);
  for (int a = 1; a < order; ++a) {
    table.powers[a] = field.multiply(table.powers[a - 1], root);
    counting[a] = field.add(counting[a - 1], inverse_order);
  }
  for (int a = 1; a < order; ++a) {
    // 1 / (zeta - 1) is the sum of k zeta^k / order.
    for (int k = 1, at = a; k < order; ++k, at += at + a < order ? a : a - order) {
      table.poles[a] = field.add(table.poles[a], field.multiply(counting[k], table.powers[at]));
    }
    // g = 1 / (1 - zeta exp(x)) satisfies g' = g^2 - g, so x d/dx log g = x (g - 1).
    g[0] = field.subtract(0, table.poles[a]);
    for (int n = 1; n < width_; ++n) {
      g[n] = field.multiply(field.subtract(field.dot(g.data(), &g[n - 1], n, -1), g[n - 1]), inverses_[n]);
      uint64_t coefficient = n == 1 ? field.subtract(g[0], field.one()) : g[n - 1];
      table.logarithms[size_t(a) * width_ + n] = field.subtract(coefficient, logarithm_at_one_[n]);
    }
  }
  return table;
}

uint64_t ToddSeries::set_slopes(const uint64_t* slopes, int factors, int degree) {
  const PrimeField field = field_;
  factors_ = factors;
  uint64_t product = field.one(), sum = 0;
  auto squares = [&](int power) { return &squares_[size_t(power - 1) * width_]; };
  for (int j = 0; j < factors; ++j) {
    slopes_[j] = slopes[j];
    sum = field.add(sum, slopes[j]);
    product = field.multiply(product, slopes[j]);
    squares(1)[j] = field.multiply(slopes[j], slopes[j]);
  }
  slope_sum_ = sum;
  int half = degree / 2;
  for (int power = 2; 2 * power - 1 <= half; ++power) {
    uint64_t *out = squares(power), *previous = squares(power - 1), *first = squares(1);
    for (int j = 0; j < factors; ++j) out[j] = field.multiply(previous[j], first[j]);
  }
  even_sums_[1] = field.dot(slopes, slopes, factors);
  for (int n = 2; n <= half; ++n) even_sums_[n] = field.dot(squares(n / 2), squares(n - n / 2), factors);
  return factors % 2 ? field.subtract(0, product) : product;
}

void ToddSeries::exponentiate(const uint64_t* logarithm, int degree) {
  const PrimeField field = field_;
  uint64_t* series = series_.data();
  series[0] = field.one();
  for (int n = 1; n <= degree; ++n) {
    series[n] = field.multiply(field.dot(logarithm + 1, series + n - 1, n, -1), inverses_[n]);
  }
}

// Apart from its linear term the logarithm is even, so this is a series in t^2.
void ToddSeries::exponentiate_even_part() {
  for (int n = 1; 2 * n <= factors_; ++n) logarithm_[n] = field_.multiply(even_logarithm_[n], even_sums_[n]);
  exponentiate(logarithm_.data(), factors_ / 2);
}

uint64_t ToddSeries::untwisted(uint64_t exponent) {
  const PrimeField field = field_;
  exponentiate_even_part();
  uint64_t linear = field.add(exponent, linear_term()), value = field.one();
  for (int n = 1; n <= factors_; ++n) {
    value = field.multiply(value, field.multiply(linear, inverses_[factors_ + 1 - n]));
    if (n % 2 == 0) value = field.add(value, series_[n / 2]);
  }
  return value;
}

uint64_t ToddSeries::summed(const uint64_t* power_sums) {
  exponentiate_even_part();
  uint64_t total = 0;
  for (int k = factors_; k >= 0; k -= 2) {
    total = field_.add(
        total, field_.multiply(field_.multiply(power_sums[k], inverse_factorials_[k]), series_[(factors_ - k) / 2]));
  }
  return total;
}

void ToddSeries::tabulate_powers(int degree) {
  const PrimeField field = field_;
  for (int n = 1; n <= degree; ++n) {
    uint64_t* out = &powers_[size_t(n) * width_];
    for (int j = 0; j < factors_; ++j) out[j] = n == 1 ? slopes_[j] : field.multiply(out[j - width_], slopes_[j]);
    shared_logarithm_[n] = n % 2 ? 0 : field.multiply(logarithm_at_one_[n], even_sums_[n / 2]);
  }
}

// Visits each element but zero, with a factor of its series and the order of its pole. The series is in series_.
template <class Visit>
void ToddSeries::for_each_character(uint64_t linear, const RowGroup& group, Visit visit) {
  if (group.order() == 1) return;
  const PrimeField field = field_;
  const Roots& table = roots(group.order());
  tabulate_powers(group.most_zeros());
  shared_logarithm_[1] = linear;

  int* twisted = twisted_factors_.data();
  for (int g = 1; g < group.order(); ++g) {
    const uint8_t* element = group[g];
    int count = 0;
    for (int j = 0; j < factors_; ++j) {
      twisted[count] = j;
      count += element[j] != 0;
    }
    // A twisted factor has no pole, so its -m_j is taken back out of the common denominator.
    uint64_t weight = field.one();
    for (int i = 0; i < count; ++i) {
      weight = field.multiply(weight, field.multiply(slopes_[twisted[i]], table.poles[element[twisted[i]]]));
    }
    int degree = factors_ - count;
    for (int n = 1; n <= degree; ++n) {
      const uint64_t *powers = &powers_[size_t(n) * width_], *logarithms = &table.logarithms[n];
      uint64_t value = shared_logarithm_[n];
      for (int begin = 0; begin < count; begin += PrimeField::kLazyProducts) {
        UnsignedWide sum = 0;
        for (int i = begin, end = std::min(count, begin + PrimeField::kLazyProducts); i < end; ++i) {
          sum += UnsignedWide(powers[twisted[i]]) * logarithms[element[twisted[i]] * width_];
        }
        value = field.add(value, field.reduce(sum));
      }
      logarithm_[n] = value;
    }
    exponentiate(logarithm_.data(), degree);
    visit(g, weight, degree);
  }
}

uint64_t ToddSeries::twisted(uint64_t exponent, const RowGroup& group, const uint8_t* phases) {
  uint64_t total = 0;
  for_each_character(field_.add(exponent, linear_term()), group, [&](int g, uint64_t weight, int degree) {
    weight = field_.multiply(weight, roots_[group.order()]->powers[phases[g]]);
    total = field_.add(total, field_.multiply(weight, series_[degree]));
  });
  return total;
}

void ToddSeries::expand(const RowGroup* group, std::vector<uint64_t>& rows) {
  int order = group ? group->order() : 1;
  rows.assign(size_t(factors_ + 1) * order, 0);
  exponentiate_even_part();
  for (int n = 0; 2 * n <= factors_; ++n) rows[(factors_ - 2 * n) * order] = series_[n];
  if (!group) return;
  for_each_character(0, *group, [&](int g, uint64_t weight, int degree) {
    for (int k = 0; k <= degree; ++k) rows[k * order + g] = field_.multiply(weight, series_[degree - k]);
  });
}

}  // namespace toric
