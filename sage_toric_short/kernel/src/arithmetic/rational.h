// Fractions in lowest terms, with a positive denominator.
#pragma once

#include "arithmetic/integer.h"

namespace toric {

struct Rational {
  Rational(int64_t value = 0) : numerator(value) {}
  Rational(Integer value) : numerator(std::move(value)) {}
  Rational(Integer top, Integer bottom) : numerator(std::move(top)), denominator(std::move(bottom)) {
    if (denominator == 1) return;
    Integer divisor = gcd(numerator, denominator) * denominator.sign();
    numerator = floor_divide(numerator, divisor);
    denominator = floor_divide(denominator, divisor);
  }

  explicit operator bool() const { return bool(numerator); }
  friend Rational operator+(const Rational& a, const Rational& b) {
    if (a.denominator == b.denominator) return {a.numerator + b.numerator, a.denominator};
    return {a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator};
  }
  friend Rational operator*(const Rational& a, const Rational& b) {
    return {a.numerator * b.numerator, a.denominator * b.denominator};
  }
  Rational& operator+=(const Rational& other) { return *this = *this + other; }

  Integer numerator, denominator = 1;
};

}  // namespace toric
