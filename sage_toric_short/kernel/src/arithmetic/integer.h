// Integers of any size: one checked machine word, widened to GMP limbs by the operation that overflows it.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace toric {

using Wide = __int128;
using UnsignedWide = unsigned __int128;
static_assert(GMP_NUMB_BITS == 64, "the kernel needs a 64-bit GMP");

// Many processors divide such numbers several times faster.
inline bool fit_half_words(int64_t a, int64_t b) { return !((std::abs(a) | std::abs(b)) >> 31); }

// We own the limbs and call GMP's mpn layer only. Sage replaces GMP's allocator by one that is not meant for
// threads, and GMP aborts where an allocation fails; ours throws.
class Integer {
 public:
  Integer() = default;
  Integer(int64_t value) {
    if (__builtin_add_overflow(value, value, &word_)) set_wide(value);
  }
  Integer(const Integer& other) : word_(other.word_) {
    if (!is_small()) clone();
  }
  Integer(Integer&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Integer& operator=(const Integer& other) {
    if (both_small(*this, other)) {
      word_ = other.word_;
      return *this;
    }
    return *this = Integer(other);
  }
  Integer& operator=(Integer&& other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Integer() {
    if (!is_small()) std::free(block());
  }

  static Integer from_wide(Wide value) {
    if (value == int64_t(value)) return Integer(int64_t(value));
    Integer result;
    result.set_wide(value);
    return result;
  }
  static Integer from_limbs(const mp_limb_t* limbs, mp_size_t size, bool negative);

  // The magnitude as limbs, valid while both this view and the integer live.
  struct Limbs {
    explicit Limbs(const Integer& value);
    Limbs(const mp_limb_t* data, mp_size_t size, bool negative) : data(data), size(size), negative(negative) {}
    Limbs(const Limbs&) = delete;
    const mp_limb_t* data;
    mp_size_t size;
    bool negative;
    mp_limb_t single = 0;
  };

  bool is_small() const { return !(word_ & 1); }
  int64_t small() const { return word_ >> 1; }
  explicit operator bool() const { return word_ != 0; }
  int sign() const { return is_small() ? (word_ > 0) - (word_ < 0) : (block()[0] > 0 ? 1 : -1); }
  int64_t bits() const;
  double log2() const;  // of the magnitude, roughly
  uint64_t residue(uint64_t modulus) const {
    if (!is_small()) return big_residue(modulus);
    int64_t rest = fit_half_words(small(), modulus) ? int32_t(small()) % int32_t(modulus) : small() % int64_t(modulus);
    return rest < 0 ? rest + modulus : rest;
  }
  void negate() {
    if (is_small() && word_ != INT64_MIN) {
      word_ = -word_;
    } else {
      *this = big_sum(Integer(), *this, true);
    }
  }

  // Copies entries, as plain words if there are no limbs on either side.
  friend void copy_entries(const Integer* from, int count, Integer* to) {
    int64_t words = 0;
    for (int k = 0; k < count; ++k) words |= from[k].word_ | to[k].word_;
    if (words & 1) {
      std::copy_n(from, count, to);
    } else {
      std::memcpy(static_cast<void*>(to), from, count * sizeof(Integer));
    }
  }

  friend bool both_small(const Integer& a, const Integer& b) { return !((a.word_ | b.word_) & 1); }
  friend Integer operator+(const Integer& a, const Integer& b) {
    int64_t word;
    if (both_small(a, b) && !__builtin_add_overflow(a.word_, b.word_, &word)) return from_word(word);
    return big_sum(a, b, false);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    int64_t word;
    if (both_small(a, b) && !__builtin_sub_overflow(a.word_, b.word_, &word)) return from_word(word);
    return big_sum(a, b, true);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    int64_t word;
    if (both_small(a, b) && !__builtin_mul_overflow(a.word_, b.small(), &word)) return from_word(word);
    return big_product(a, b);
  }
  friend Integer operator-(Integer a) {
    a.negate();
    return a;
  }
  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator-=(const Integer& other) { return *this = *this - other; }
  Integer& operator*=(const Integer& other) { return *this = *this * other; }
  void add_product(const Integer& a, const Integer& b) {
    int64_t word;
    if (is_small() && both_small(a, b) && !__builtin_mul_overflow(a.word_, b.small(), &word) &&
        !__builtin_add_overflow(word_, word, &word)) {
      word_ = word;
    } else if (a && b) {
      *this += a * b;
    }
  }

  friend int compare(const Integer& a, const Integer& b) {
    return both_small(a, b) ? (a.word_ > b.word_) - (a.word_ < b.word_) : big_compare(a, b);
  }
  friend bool operator==(const Integer& a, const Integer& b) { return compare(a, b) == 0; }
  friend bool operator!=(const Integer& a, const Integer& b) { return compare(a, b) != 0; }
  friend bool operator<(const Integer& a, const Integer& b) { return compare(a, b) < 0; }
  friend bool operator>(const Integer& a, const Integer& b) { return compare(a, b) > 0; }
  friend bool operator<=(const Integer& a, const Integer& b) { return compare(a, b) <= 0; }
  friend bool operator>=(const Integer& a, const Integer& b) { return compare(a, b) >= 0; }

 private:
  static Integer from_word(int64_t word) {
    Integer result;
    result.word_ = word;
    return result;
  }
  int64_t* block() const { return reinterpret_cast<int64_t*>(word_ - 1); }
  void set_wide(Wide value);
  void clone();
  uint64_t big_residue(uint64_t modulus) const;
  static Integer big_sum(const Integer& a, const Integer& b, bool subtract);
  static Integer big_product(const Integer& a, const Integer& b);
  static int big_compare(const Integer& a, const Integer& b);

  // Even: twice the value. Odd: one past a block that holds the signed number of limbs, then the limbs.
  int64_t word_ = 0;
};

inline Integer abs(Integer a) {
  if (a.sign() < 0) a.negate();
  return a;
}

Integer big_floor_divide(const Integer& a, const Integer& b);
inline Integer floor_divide(const Integer& a, const Integer& b) {
  if (!both_small(a, b)) return big_floor_divide(a, b);
  int64_t x = a.small(), y = b.small();
  if (y == 1) return a;
  int64_t quotient = fit_half_words(x, y) ? int32_t(x) / int32_t(y) : x / y;
  return quotient - (quotient * y != x && (x < 0) != (y < 0));
}
inline Integer ceil_divide(const Integer& a, const Integer& b) { return -floor_divide(-a, b); }
inline Integer round_divide(const Integer& a, const Integer& b) { return floor_divide(a + a + b, b + b); }
inline Integer floor_remainder(const Integer& a, const Integer& b) { return a - floor_divide(a, b) * b; }

Integer gcd(const Integer& a, const Integer& b);
inline Integer lcm(const Integer& a, const Integer& b) { return floor_divide(a, gcd(a, b)) * b; }
Integer power_of_two(int64_t exponent);

// The sign of a b - c d.
inline int compare_products(const Integer& a, const Integer& b, const Integer& c, const Integer& d) {
  if (!both_small(a, b) || !both_small(c, d)) return compare(a * b, c * d);
  Wide left = Wide(a.small()) * b.small(), right = Wide(c.small()) * d.small();
  return (left > right) - (left < right);
}

// A positive divisor of quantities a b - c d: the step of every fraction-free elimination.
class ExactDivisor {
 public:
  explicit ExactDivisor(Integer value);

  Integer cross(const Integer& a, const Integer& b, const Integer& c, const Integer& d) const {
    if (!both_small(a, b) || !both_small(c, d) || !inverse_) return big_cross(a, b, c, d);
    Wide odd_multiple = (Wide(a.small()) * b.small() - Wide(c.small()) * d.small()) >> shift_;
    int64_t quotient = int64_t(uint64_t(odd_multiple) * inverse_);
    return Wide(quotient) * odd_ == odd_multiple ? Integer(quotient) : Integer::from_wide(odd_multiple / odd_);
  }

 private:
  Integer big_cross(const Integer& a, const Integer& b, const Integer& c, const Integer& d) const;

  Integer value_;
  int shift_ = 0;
  int64_t odd_ = 0;
  uint64_t inverse_ = 0;  // of odd_ modulo 2^64; zero if the divisor is not small
};

// The inverse of an odd number modulo 2^64.
inline uint64_t word_inverse(uint64_t odd) {
  uint64_t inverse = odd;
  for (int step = 0; step < 5; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

}  // namespace toric
