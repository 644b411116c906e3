// The Laurent series at t = 0 of exp(e t) / prod (1 - zeta_j exp(m_j t)), where each zeta_j is a root of unity.
//
// The logarithm of the product is a sum over the factors, so it comes from the power sums of the m_j; one exponential
// then gives the series. Its linear term is moved into e, which leaves an even series where all zeta_j are 1 or -1.
//
// A file that compiles this for other instructions includes what it needs before it chooses them.
#pragma once

#include <array>
#include <map>
#include <memory>

#include "counting/small_cone.h"
#include "counting/todd_tables.h"

namespace toric {

// The field is a PrimeField or a LaneField.
template <class Field>
class Todd {
 public:
  using Element = typename Field::Element;
  using Elements = std::vector<Element>;
  using Lanes = std::array<const PrimeField*, Field::kLanes>;

  // The fields must outlive it.
  Todd(const Lanes& lanes, int most_factors) : field_(lanes.data()), lanes_(lanes), width_(most_factors + 2) {
    for (const PrimeField* lane : lanes) constants_.emplace_back(*lane, most_factors);
    inverse_factorials_ = gathered(constants_, &ToddConstants::inverse_factorials);
    inverses_ = gathered(constants_, &ToddConstants::inverses);
    logarithm_at_one_ = gathered(constants_, &ToddConstants::logarithm);
    even_logarithm_ = gathered(constants_, &ToddConstants::even_logarithm);
    powers_.resize(size_t(width_) * width_);
    for (Elements* row : {&even_sums_, &logarithm_, &series_, &exponential_}) row->resize(width_);
  }

  const Field& field() const { return field_; }
  const Lanes& lanes() const { return lanes_; }
  const ToddConstants& constants() const { return constants_[0]; }
  const Element& inverse_factorial(int n) const { return inverse_factorials_[n]; }

  // Sets the m_j, and returns the product of the -m_j. All results are to be divided by it. They need the series up
  // to the number of factors, but `twisted` only up to the cone's most zeros.
  Element set_slopes(const Element* slopes, int factors) { return set_slopes(slopes, factors, factors); }
  Element set_slopes(const Element* slopes, int factors, int degree) {
    const Field field = field_;
    factors_ = factors;
    std::copy_n(slopes, factors, power(1));
    linear_term_ = field.dot(slopes, &logarithm_at_one_[1], factors, 0);
    known_even_ = 0, known_odd_ = 1;
    int half = degree / 2;
    tabulate_even_powers(half < 2 ? 0 : (half + 1) / 2 * 2);
    for (int n = 1; n <= half; ++n) {
      even_sums_[n] = field.dot(power(n == 1 ? 1 : n / 2 * 2), power(n == 1 ? 1 : (n + 1) / 2 * 2), factors);
    }
    // As a tree, whose branches the processor can overlap.
    Element* products = series_.data();
    std::copy_n(slopes, factors, products);
    for (int left = factors; left > 1; left -= left / 2) {
      for (int j = 0; j < left / 2; ++j) products[j] = field.multiply(products[j], products[left - 1 - j]);
    }
    return !factors ? field.one() : factors % 2 ? field.negated(products[0]) : products[0];
  }
  // What the factors add to e.
  const Element& linear_term() const { return linear_term_; }

  // The x^k / k!, for k up to the degree.
  const Element* exponential(const Element& x, int degree) {
    const Field field = field_;
    Element* out = exponential_.data();
    out[0] = field.one(), out[1] = x;
    for (int k = 2; k <= degree; ++k) out[k] = field.multiply(out[k / 2], out[k - k / 2]);
    for (int k = 2; k <= degree; ++k) out[k] = field.multiply(out[k], inverse_factorials_[k]);
    return out;
  }

  // With every zeta_j = 1, the series without its exponential and its pole, in t^2.
  const Element* even_series() {
    for (int n = 1; 2 * n <= factors_; ++n) logarithm_[n] = field_.multiply(even_logarithm_[n], even_sums_[n]);
    return exponentiate(field_.one(), factors_ / 2, 1);
  }

  // With every zeta_j = 1, the constant term.
  Element untwisted(const Element& exponent) {
    const Field field = field_;
    const Element* series = even_series();
    const Element linear = field.add(exponent, linear_term_), square = field.multiply(linear, linear);
    Element value = inverse_factorials_[factors_];
    for (int n = 1; 2 * n <= factors_; ++n) {
      value = field.cross(value, square, series[n], inverse_factorials_[factors_ - 2 * n]);
    }
    return factors_ % 2 ? field.multiply(value, linear) : value;
  }

  // The sum of the constant terms over the cone's characters but the first, each with its phase.
  Element twisted(const Element& exponent, const SmallCone& cone) {
    const Field field = field_;
    const RootTables<Element>& table = roots(cone.order());
    const Element* powers = exponential(field.add(exponent, linear_term_), cone.most_zeros());
    Element total{};
    for (const Character& character : cone.characters()) {
      int degree = factors_ - character.count;
      const Element* series = series_of(character, table);
      Element value = series[0];
      if (degree && character.is_real) value = field.dot(series, powers + degree, degree / 2 + 1, -2);
      if (character.is_real || !degree) {
        total = field.cross(total, field.one(), value, phase_of(character, table, character.count));
        continue;
      }
      for (int parity = 0; parity < 2; ++parity) {
        int terms = 0;
        for (int n = parity; n <= degree; n += 2) logarithm_[terms++] = series[n];
        value = field.dot(logarithm_.data(), powers + degree - parity, terms, -2);
        total = field.cross(total, field.one(), value, phase_of(character, table, character.count + parity));
      }
    }
    return total;
  }

  // The factor, at the cone's present corner, of the coefficients of t^n in a character's series: `parity` is that of n
  // plus the number of its twisted factors.
  Element phase_of(const Character& character, const RootTables<Element>& table, int parity) const {
    const Element& own = table.powers[character.phase];
    if (character.is_real) return own;
    const Element& opposite = table.powers[character.opposite_phase];
    return field_.add(own, parity % 2 ? field_.negated(opposite) : opposite);
  }

  // A character's series without its exponential and its pole, as far as the order of that pole: in t^2 if it is real.
  const Element* series_of(const Character& character, const RootTables<Element>& table) {
    const Field field = field_;
    const int *twisted = character.twisted, count = character.count, degree = factors_ - count;
    const uint8_t* element = character.element;
    // A twisted factor has no pole, so its -m_j is taken back out of the common denominator.
    Element slopes = power(1)[twisted[0]], poles = table.poles[element[twisted[0]]];
    for (int i = 1; i < count; ++i) {
      slopes = field.multiply(slopes, power(1)[twisted[i]]);
      poles = field.multiply(poles, table.poles[element[twisted[i]]]);
    }
    const int step = character.is_real ? 2 : 1;
    tabulate_even_powers(degree);
    if (step == 1) tabulate_odd_powers(degree);
    for (int n = step; n <= degree; n += step) {
      const Element *powers = power(n), *logarithms = &table.logarithms[n];
      typename Field::Sum sum;
      if (n % 2 == 0) sum.add(logarithm_at_one_[n], even_sums_[n / 2]);
      for (int begin = 0;; begin += Field::Sum::kMost - 1) {
        int end = std::min(count, begin + Field::Sum::kMost - 1);
        for (int i = begin; i < end; ++i) sum.add(powers[twisted[i]], logarithms[element[twisted[i]] * width_]);
        logarithm_[n / step] = field.reduce(sum);
        if (end == count) break;
        (sum = {}).add(logarithm_[n / step], field.one());
      }
    }
    return exponentiate(field.multiply(slopes, poles), degree / step, step);
  }

  // A small count would spend most of its time on these tables, so each thread keeps the latest ones.
  const RootTables<Element>& roots(int order) {
    if (int(roots_.size()) <= order) roots_.resize(order + 1);
    if (roots_[order]) return *roots_[order];
    constexpr size_t kMostKept = 500 / Field::kLanes;
    thread_local std::map<std::vector<uint64_t>, std::shared_ptr<const RootTables<Element>>> kept;
    if (kept.size() > kMostKept) kept.clear();
    std::vector<uint64_t> key{uint64_t(width_), uint64_t(order)};
    for (const PrimeField* lane : lanes_) key.push_back(lane->prime());
    auto& table = kept[key];
    if (!table) {
      using Tables = RootTables<Residue>;
      std::vector<Tables> each;
      for (int i = 0; i < Field::kLanes; ++i) each.push_back(tabulate_roots(*lanes_[i], constants_[i], order));
      table = std::make_shared<RootTables<Element>>(RootTables<Element>{
          gathered(each, &Tables::powers), gathered(each, &Tables::poles), gathered(each, &Tables::logarithms)});
    }
    return *(roots_[order] = table);
  }

 private:
  template <class Tables>
  Elements gathered(const std::vector<Tables>& each, std::vector<Residue> Tables::*table) const {
    Elements result((each[0].*table).size());
    for (size_t n = 0; n < result.size(); ++n) {
      Residue lanes[Field::kLanes];
      for (int i = 0; i < Field::kLanes; ++i) lanes[i] = (each[i].*table)[n];
      result[n] = field_.gather(lanes);
    }
    return result;
  }

  Element* power(int n) { return &powers_[size_t(n) * width_]; }
  void multiply_powers(int a, int b) {
    const Field field = field_;
    Element *out = power(a + b), *first = power(a), *second = power(b);
    for (int j = 0, end = factors_; j < end; ++j) out[j] = field.multiply(first[j], second[j]);
  }
  void tabulate_even_powers(int degree) {
    for (; known_even_ + 2 <= degree; known_even_ += 2) multiply_powers(std::max(known_even_, 1), known_even_ ? 2 : 1);
  }
  void tabulate_odd_powers(int degree) {
    for (; known_odd_ + 2 <= degree; known_odd_ += 2) multiply_powers(known_odd_, 2);
  }

  // The series in t^step with this first term and this logarithm. The newest term enters each sum last.
  const Element* exponentiate(const Element& first, int degree, int step) {
    const Field field = field_;
    Element* series = series_.data();
    series[0] = first;
    for (int n = 1; n <= degree; ++n) {
      series[n] = field.multiply(field.dot(series, &logarithm_[n], n, -1), inverses_[n * step]);
    }
    return series;
  }

  Field field_;
  Lanes lanes_;
  int width_, factors_ = 0, known_even_ = 0, known_odd_ = 0;
  std::vector<ToddConstants> constants_;
  Elements inverse_factorials_, inverses_, logarithm_at_one_, even_logarithm_;
  std::vector<std::shared_ptr<const RootTables<Element>>> roots_;
  Elements powers_, even_sums_, logarithm_, series_, exponential_;
  Element linear_term_{};
};

using ToddSeries = Todd<PrimeField>;

}  // namespace toric
