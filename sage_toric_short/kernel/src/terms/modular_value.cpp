#include "terms/modular_value.h"

#include <map>

#include "support/interrupt.h"

namespace toric {
namespace {

constexpr size_t kMostRememberedRays = 1 << 16;

// Powers of one base, from a table of base^(digit 16^place) that grows on demand.
class Powers {
 public:
  Powers(const Integer& base, const Integer& prime) : prime_(prime), table_{base} {}

  void multiply_into(Integer& value, const Integer& exponent) {
    Integer::Limbs limbs(exponent);
    for (int64_t place = 0; 4 * place < exponent.bits(); ++place) {
      size_t digit = limbs.data[place / 16] >> 4 * (place % 16) & 15;
      if (digit) value = floor_remainder(value * entry(15 * place + digit - 1), prime_);
    }
  }

 private:
  const Integer& entry(size_t position) {
    poll_interrupt();
    while (table_.size() <= position) {
      table_.push_back(floor_remainder(table_.back() * table_[(table_.size() - 1) / 15 * 15], prime_));
    }
    return table_[position];
  }

  const Integer& prime_;
  Vector table_;
};

}  // namespace

std::pair<Integer, Integer> modular_value(const TermSum& sum, const Integer& prime, const Vector& point,
                                          const Vector& inverse_point) {
  std::vector<Powers> up, down;
  for (int k = 0; k < sum.variables(); ++k)
    up.emplace_back(point[k], prime), down.emplace_back(inverse_point[k], prime);
  auto monomial = [&](const Vector& exponent) {
    Integer value = 1;
    for (int k = 0; k < sum.variables(); ++k) (exponent[k].sign() < 0 ? down : up)[k].multiply_into(value, exponent[k]);
    return value;
  };
  std::map<Vector, Integer> binomials;
  Integer numerator, denominator = 1;
  sum.for_each([&](const Term& term) {
    if (binomials.size() > kMostRememberedRays) binomials.clear();
    Integer bottom = term.coefficient.denominator;
    for (const Vector& ray : term.rays) {
      auto [place, is_new] = binomials.try_emplace(ray);
      if (is_new) place->second = 1 - monomial(ray);
      bottom = floor_remainder(bottom * place->second, prime);
    }
    Integer top = term.coefficient.numerator * monomial(term.exponent);
    numerator = floor_remainder(numerator * bottom + top * denominator, prime);
    denominator = floor_remainder(denominator * bottom, prime);
  });
  return {numerator, denominator};
}

int64_t exponent_bits(const TermSum& sum) {
  int64_t bits = 0;
  sum.for_each([&](const Term& term) {
    for (const Integer& entry : term.exponent) bits = std::max(bits, entry.bits());
    for (const Vector& ray : term.rays) {
      for (const Integer& entry : ray) bits = std::max(bits, entry.bits());
    }
  });
  return bits;
}

}  // namespace toric
