#include "arithmetic/integer.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <new>
#include <numeric>

namespace toric {
namespace {

using Limbs = Integer::Limbs;

// A signed number under construction, on the stack unless it is long.
class Scratch {
 public:
  explicit Scratch(mp_size_t capacity) {
    if (capacity > kInline) {
      heap_.reset(new mp_limb_t[capacity]);
      data = heap_.get();
    }
  }
  Limbs limbs() const { return Limbs(data, size, negative); }
  Integer value() const { return Integer::from_limbs(data, size, negative); }
  void trim(mp_size_t length) {
    for (size = length; size && !data[size - 1];) --size;
  }

  mp_limb_t* data = inline_;
  mp_size_t size = 0;
  bool negative = false;

 private:
  static constexpr mp_size_t kInline = 64;
  mp_limb_t inline_[kInline];
  std::unique_ptr<mp_limb_t[]> heap_;
};

int compare_magnitudes(const Limbs& a, const Limbs& b) {
  return a.size != b.size ? (a.size > b.size ? 1 : -1) : mpn_cmp(a.data, b.data, a.size);
}

void add(Scratch& out, const Limbs& a, const Limbs& b, bool subtract) {
  bool b_negative = b.negative != subtract, swapped = compare_magnitudes(a, b) < 0;
  const Limbs &large = swapped ? b : a, &little = swapped ? a : b;
  out.negative = swapped ? b_negative : a.negative;
  auto combine = a.negative == b_negative ? mpn_add : mpn_sub;
  if (little.size) {
    out.data[large.size] = combine(out.data, large.data, large.size, little.data, little.size);
  } else {
    *std::copy_n(large.data, large.size, out.data) = 0;
  }
  out.trim(large.size + 1);
}

void multiply(Scratch& out, const Limbs& a, const Limbs& b) {
  if (!a.size || !b.size) return;
  const Limbs &longer = a.size < b.size ? b : a, &shorter = a.size < b.size ? a : b;
  if (shorter.size == 1) {
    out.data[longer.size] = mpn_mul_1(out.data, longer.data, longer.size, shorter.data[0]);
  } else {
    mpn_mul(out.data, longer.data, longer.size, shorter.data, shorter.size);
  }
  out.negative = a.negative != b.negative;
  out.trim(a.size + b.size);
}

Integer divide(const Limbs& a, const Limbs& b) {
  bool negative = a.negative != b.negative;
  if (a.size < b.size) return negative && a.size ? -1 : 0;
  Scratch quotient(a.size - b.size + 1), remainder(b.size);
  mpn_tdiv_qr(quotient.data, remainder.data, 0, a.data, a.size, b.data, b.size);
  quotient.negative = negative;
  quotient.trim(a.size - b.size + 1);
  remainder.trim(b.size);
  return negative && remainder.size ? quotient.value() - 1 : quotient.value();
}

// Copies the odd part of a nonzero number, and returns the power of two removed.
int64_t odd_part(Scratch& out, const Limbs& a) {
  int64_t zeros = mpn_scan1(a.data, 0), size = a.size - zeros / 64;
  std::copy_n(a.data + zeros / 64, size, out.data);
  if (zeros % 64) mpn_rshift(out.data, out.data, size, zeros % 64);
  out.trim(size);
  return zeros;
}

}  // namespace

Integer::Limbs::Limbs(const Integer& value) : negative(value.sign() < 0) {
  if (value.is_small()) {
    single = std::abs(value.small());
    data = &single;
    size = single != 0;
  } else {
    data = reinterpret_cast<const mp_limb_t*>(value.block() + 1);
    size = std::abs(value.block()[0]);
  }
}

Integer Integer::from_limbs(const mp_limb_t* limbs, mp_size_t size, bool negative) {
  while (size && !limbs[size - 1]) --size;
  if (!size) return Integer();
  if (size == 1 && limbs[0] < (mp_limb_t(1) << 62) + negative) {
    return Integer(negative ? -int64_t(limbs[0]) : int64_t(limbs[0]));
  }
  auto* block = static_cast<int64_t*>(std::malloc((size + 1) * sizeof(int64_t)));
  if (!block) throw std::bad_alloc();
  block[0] = negative ? -size : size;
  std::copy_n(limbs, size, reinterpret_cast<mp_limb_t*>(block + 1));
  return from_word(reinterpret_cast<int64_t>(block) + 1);
}

void Integer::set_wide(Wide value) {
  UnsignedWide magnitude = value < 0 ? -UnsignedWide(value) : UnsignedWide(value);
  mp_limb_t limbs[] = {mp_limb_t(magnitude), mp_limb_t(magnitude >> 64)};
  word_ = 0;
  *this = from_limbs(limbs, 2, value < 0);
}

void Integer::clone() {
  Limbs limbs(*this);
  word_ = 0;
  *this = from_limbs(limbs.data, limbs.size, limbs.negative);
}

int64_t Integer::bits() const {
  Limbs limbs(*this);
  return limbs.size ? 64 * limbs.size - __builtin_clzll(limbs.data[limbs.size - 1]) : 0;
}

double Integer::log2() const {
  Limbs limbs(*this);
  if (limbs.size <= 1) return std::log2(double(limbs.data[0]));
  double top = double(limbs.data[limbs.size - 1]) + std::ldexp(double(limbs.data[limbs.size - 2]), -64);
  return std::log2(top) + 64.0 * double(limbs.size - 1);
}

uint64_t Integer::big_residue(uint64_t modulus) const {
  Limbs limbs(*this);
  uint64_t rest = mpn_mod_1(limbs.data, limbs.size, modulus);
  return limbs.negative && rest ? modulus - rest : rest;
}

Integer Integer::big_sum(const Integer& a, const Integer& b, bool subtract) {
  Limbs x(a), y(b);
  Scratch sum(std::max(x.size, y.size) + 1);
  add(sum, x, y, subtract);
  return sum.value();
}

Integer Integer::big_product(const Integer& a, const Integer& b) {
  Limbs x(a), y(b);
  Scratch product(x.size + y.size);
  multiply(product, x, y);
  return product.value();
}

int Integer::big_compare(const Integer& a, const Integer& b) {
  if (a.sign() != b.sign()) return a.sign() > b.sign() ? 1 : -1;
  int order = compare_magnitudes(Limbs(a), Limbs(b));
  return a.sign() * ((order > 0) - (order < 0));
}

Integer big_floor_divide(const Integer& a, const Integer& b) { return divide(Limbs(a), Limbs(b)); }

Integer power_of_two(int64_t exponent) {
  Scratch result(exponent / 64 + 1);
  *std::fill_n(result.data, exponent / 64, 0) = mp_limb_t(1) << exponent % 64;
  result.trim(exponent / 64 + 1);
  return result.value();
}

Integer gcd(const Integer& a, const Integer& b) {
  if (both_small(a, b)) return std::gcd(a.small(), b.small());
  if (!a || !b) return abs(a + b);
  Limbs x(a), y(b);
  if (x.size == 1 || y.size == 1) {
    mp_limb_t divisor = x.size == 1 ? mpn_gcd_1(y.data, y.size, x.data[0]) : mpn_gcd_1(x.data, x.size, y.data[0]);
    return Integer::from_limbs(&divisor, 1, false);
  }
  Scratch first(x.size + 1), second(y.size + 1), result(std::min(x.size, y.size));
  int64_t twos = std::min(odd_part(first, x), odd_part(second, y));
  bool swapped = compare_magnitudes(first.limbs(), second.limbs()) < 0;
  Scratch &large = swapped ? second : first, &little = swapped ? first : second;
  result.trim(mpn_gcd(result.data, large.data, large.size, little.data, little.size));
  return result.value() * power_of_two(twos);
}

ExactDivisor::ExactDivisor(Integer value) : value_(std::move(value)) {
  if (!value_.is_small()) return;
  shift_ = __builtin_ctzll(value_.small());
  odd_ = value_.small() >> shift_;
  inverse_ = odd_ == 1 ? 1 : word_inverse(odd_);
}

Integer ExactDivisor::big_cross(const Integer& a, const Integer& b, const Integer& c, const Integer& d) const {
  Limbs w(a), x(b), y(c), z(d);
  Scratch left(w.size + x.size), right(y.size + z.size);
  multiply(left, w, x);
  multiply(right, y, z);
  Scratch difference(std::max(left.size, right.size) + 1);
  add(difference, left.limbs(), right.limbs(), true);
  return value_ == 1 ? difference.value() : divide(difference.limbs(), Limbs(value_));
}

}  // namespace toric
