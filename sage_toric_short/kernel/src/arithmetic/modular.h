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

// The element x of a field, held in Montgomery's form: x 2^64 modulo the prime.
struct Residue {
  explicit operator bool() const { return word; }
  bool operator==(Residue other) const { return word == other.word; }
  bool operator!=(Residue other) const { return word != other.word; }

  uint64_t word = 0;
};

// A sum of products that is not yet reduced, and so bears the factor 2^128.
struct Products {
  static constexpr int kMost = 63;

  void add(Residue a, Residue b) { value += UnsignedWide(a.word) * b.word; }
  // As add(a, over_radix(small)), but it does not count towards the most.
  void add_small(Residue a, uint32_t small) { value += UnsignedWide(a.word) * small; }

  UnsignedWide value = 0;
};

// arithmetic/lanes.h has the same operations for several fields at once.
class PrimeField {
 public:
  using Element = Residue;
  using Sum = Products;
  static constexpr int kLanes = 1;

  explicit PrimeField(uint64_t prime);
  explicit PrimeField(const PrimeField* const* lanes) : PrimeField(**lanes) {}

  uint64_t prime() const { return prime_; }
  Residue one() const { return one_; }
  Residue reduce(Products sum) const {
    uint64_t high = uint64_t(sum.value >> 64);
    return difference(high, uint64_t((UnsignedWide(uint64_t(sum.value) * inverse_) * prime_) >> 64));
  }
  Residue add(Residue a, Residue b) const { return difference(a.word + b.word, prime_); }
  Residue subtract(Residue a, Residue b) const { return difference(a.word, b.word); }
  Residue negated(Residue a) const { return difference(0, a.word); }
  Residue multiply(Residue a, Residue b) const { return reduce({UnsignedWide(a.word) * b.word}); }
  // a b + c d
  Residue cross(Residue a, Residue b, Residue c, Residue d) const {
    return reduce({UnsignedWide(a.word) * b.word + UnsignedWide(c.word) * d.word});
  }
  Residue dot(const Residue* a, const Residue* b, int size, int stride_of_b = 1) const {
    for (Products sum;; size -= Products::kMost - 1) {
      for (int k = std::min(size, Products::kMost - 1); k > 0; --k, b += stride_of_b) sum.add(*a++, *b);
      Residue reduced = reduce(sum);
      if (size < Products::kMost) return reduced;
      (sum = {}).add(reduced, one_);
    }
  }
  Residue power(Residue base, uint64_t exponent) const;
  // The first `count` powers, by two chains that the processor can overlap.
  void powers(Residue base, Residue* out, int count) const {
    Residue square = multiply(base, base);
    for (int k = 0; k < count; ++k) out[k] = k > 1 ? multiply(out[k - 2], square) : k ? base : one_;
  }
  Residue inverse(Residue a) const { return power(a, prime_ - 2); }

  Residue from(const Integer& value) const {
    if (!value.is_small()) return from_big(value);
    Residue magnitude = multiply({uint64_t(std::abs(value.small()))}, radix_);
    return value.small() < 0 ? negated(magnitude) : magnitude;
  }
  uint64_t lift(Residue a) const { return reduce({a.word}).word; }

  // The elements 2^64, and value / 2^64, which costs nothing if the value is below 2^57.
  Residue radix() const { return radix_; }
  Residue over_radix(int64_t value) const { return difference(value, 0); }
  // The value over the square of the radix. It may have 120 bits.
  Residue scaled(Wide value) const { return reduce({UnsignedWide(value + (Wide(prime_) << 63))}); }

  Residue gather(const Residue* lanes) const { return *lanes; }
  void scatter(Residue a, Residue* lanes) const { *lanes = a; }

  // A primitive root of unity whose order divides both p - 1 and kRootOrders.
  Residue root_of_unity(uint64_t order) const;

 private:
  Residue difference(uint64_t a, uint64_t b) const { return {a - b + (prime_ & uint64_t(int64_t(a - b) >> 63))}; }
  Residue from_big(const Integer& value) const;

  uint64_t prime_, inverse_;
  Residue one_, radix_;
};

// Fields whose primes have a product above 2^bits, and how high an order of roots of unity they all hold.
struct PrimeFields {
  explicit PrimeFields(int64_t bits);
  explicit PrimeFields(const std::vector<uint64_t>& primes);

  // The integer of least absolute value with these images.
  Integer reconstruct(const std::vector<Residue>& images) const;

  std::vector<PrimeField> fields;
  uint64_t root_orders = kRootOrders;

 private:
  void add(const PrimeField& field);

  Integer modulus_ = 1;
  std::vector<Residue> inverses_;  // in each field, of the product of the earlier primes
};

// 1 / n!, for n below the count.
std::vector<Residue> inverse_factorials(const PrimeField& field, int count);

// A sum of fractions, divided only at the end.
struct FractionSum {
  explicit FractionSum(const PrimeField& field) : denominator(field.one()) {}
  void add(const PrimeField& field, Residue top, Residue bottom) {
    numerator = field.cross(numerator, bottom, top, denominator);
    denominator = field.multiply(denominator, bottom);
  }

  Residue numerator, denominator;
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
