// Prime fields of 58 bits that hold many roots of unity, and the way back to the integers.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "arithmetic/integer.h"

namespace toric {

constexpr uint64_t kRootOrders = 2329089562800;  // lcm(1, ..., 30), which divides p - 1
constexpr int kPrimeBits = 57;                   // every prime exceeds 2^57

// Elements are in Montgomery form, and below the prime.
class PrimeField {
 public:
  static constexpr int kLazyProducts = 63;  // how many products may be added before reduce

  explicit PrimeField(uint64_t prime);

  uint64_t prime() const { return prime_; }
  uint64_t one() const { return one_; }
  uint64_t reduce(UnsignedWide value) const {
    uint64_t high = uint64_t(value >> 64);
    return subtract(high, uint64_t((UnsignedWide(uint64_t(value) * inverse_) * prime_) >> 64));
  }
  uint64_t add(uint64_t a, uint64_t b) const { return subtract(a + b, prime_); }
  uint64_t subtract(uint64_t a, uint64_t b) const { return a - b + (prime_ & uint64_t(int64_t(a - b) >> 63)); }
  uint64_t multiply(uint64_t a, uint64_t b) const { return reduce(UnsignedWide(a) * b); }
  uint64_t dot(const uint64_t* a, const uint64_t* b, int size, int stride_of_b = 1) const {
    uint64_t total = 0;
    for (int begin = 0; begin < size; begin += kLazyProducts) {
      UnsignedWide sum = 0;
      for (int k = begin, end = std::min(size, begin + kLazyProducts); k < end; ++k) {
        sum += UnsignedWide(a[k]) * b[k * stride_of_b];
      }
      total = add(total, reduce(sum));
    }
    return total;
  }
  uint64_t power(uint64_t base, uint64_t exponent) const;
  // The first `count` powers, by two chains that the processor can overlap.
  void powers(uint64_t base, uint64_t* out, int count) const {
    uint64_t square = multiply(base, base);
    for (int k = 0; k < count; ++k) out[k] = k > 1 ? multiply(out[k - 2], square) : k ? base : one_;
  }
  uint64_t inverse(uint64_t a) const { return power(a, prime_ - 2); }

  // The value times a constant of the field, which is cheaper than the value. It may have 120 bits.
  uint64_t scaled(Wide value) const { return reduce(value + (Wide(prime_) << 63)); }
  uint64_t scaled(const Integer& value) const {
    return value.is_small() ? scaled(Wide(value.small())) : reduce(reduce(from(value)));
  }

  uint64_t from(const Integer& value) const {
    if (!value.is_small()) return from_big(value);
    uint64_t magnitude = multiply(std::abs(value.small()), square_);
    return value.small() < 0 ? subtract(0, magnitude) : magnitude;
  }
  uint64_t residue(UnsignedWide value) const { return multiply(reduce(value), square_); }
  uint64_t lift(uint64_t a) const { return reduce(a); }

  // A primitive root of unity whose order divides both p - 1 and kRootOrders.
  uint64_t root_of_unity(uint64_t order) const;

 private:
  uint64_t from_big(const Integer& value) const;

  uint64_t prime_, inverse_, one_, square_;  // the last two are powers of 2^64
};

// Fields whose primes have a product above 2^bits, and how high an order of roots of unity they all hold.
struct PrimeFields {
  explicit PrimeFields(int64_t bits);
  explicit PrimeFields(const std::vector<uint64_t>& primes);

  // The integer of least absolute value with these images.
  Integer reconstruct(const std::vector<uint64_t>& images) const;

  std::vector<PrimeField> fields;
  uint64_t root_orders = kRootOrders;

 private:
  void add(const PrimeField& field);

  Integer modulus_ = 1;
  std::vector<uint64_t> inverses_;  // in each field, of the product of the earlier primes
};

// 1 / n!, for n below the count.
std::vector<uint64_t> inverse_factorials(const PrimeField& field, int count);

// A sum of fractions, divided only at the end.
struct FractionSum {
  explicit FractionSum(const PrimeField& field) : denominator(field.one()) {}
  void add(const PrimeField& field, uint64_t top, uint64_t bottom) {
    numerator = field.reduce(UnsignedWide(numerator) * bottom + UnsignedWide(top) * denominator);
    denominator = field.multiply(denominator, bottom);
  }

  uint64_t numerator = 0, denominator;
};

// From one sum in each field; none if some denominator was zero.
std::optional<Integer> reconstruct(const PrimeFields& primes, const std::vector<FractionSum>& sums);

// A fixed stream of well-mixed words, so that every run and every machine makes the same choices.
class WordStream {
 public:
  explicit WordStream(uint64_t seed) : state_(seed * 0xd1342543de82ef95 + 1) {}
  uint64_t next() {
    uint64_t word = state_ += 0x9e3779b97f4a7c15;
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
    word = (word ^ word >> 27) * 0x94d049bb133111eb;
    return word ^ word >> 31;
  }
  double fraction() { return double(next() >> 11) * 0x1p-53; }  // in [0, 1)

 private:
  uint64_t state_;
};

}  // namespace toric
