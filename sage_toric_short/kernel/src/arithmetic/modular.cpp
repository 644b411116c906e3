#include "arithmetic/modular.h"

#include <map>
#include <mutex>
#include <numeric>
#include <stdexcept>

#include "support/interrupt.h"

namespace toric {
namespace {

// Over 10000 primes of our size are 1 modulo kRootOrders. Longer answers make do with fewer roots of unity.
constexpr size_t kMostRichPrimes = 8000;
constexpr uint64_t kFewRootOrders = 60;

// These bases decide primality below 2^64.
bool is_prime(uint64_t candidate) {
  PrimeField ring(candidate);
  int twos = __builtin_ctzll(candidate - 1);
  Residue minus_one = ring.negated(ring.one());
  for (int base : {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}) {
    Residue x = ring.power(ring.from(base), (candidate - 1) >> twos);
    if (x == ring.one()) continue;
    for (int step = 1; step < twos && x != minus_one; ++step) x = ring.multiply(x, x);
    if (x != minus_one) return false;
  }
  return true;
}

PrimeField nth_field(uint64_t step, size_t position) {
  static std::mutex mutex;
  static std::map<uint64_t, std::vector<PrimeField>> known;
  std::lock_guard lock(mutex);
  auto& fields = known[step];
  while (fields.size() <= position) {
    uint64_t candidate = fields.empty() ? (uint64_t(1) << 58) / step * step + 1 : fields.back().prime();
    do candidate -= step;
    while (!is_prime(candidate));
    fields.emplace_back(candidate);
  }
  return fields[position];
}

}  // namespace

PrimeField::PrimeField(uint64_t prime)
    : prime_(prime),
      inverse_(word_inverse(prime)),
      one_{uint64_t((UnsignedWide(1) << 64) % prime)},
      radix_{uint64_t(UnsignedWide(one_.word) * one_.word % prime)} {}

Residue PrimeField::from_big(const Integer& value) const {
  Integer::Limbs limbs(value);
  if (limbs.size > 8) return multiply({value.residue(prime_)}, radix_);
  Residue result;
  for (mp_size_t i = limbs.size; i--;) result = add(multiply(result, radix_), multiply({limbs.data[i]}, radix_));
  return limbs.negative ? negated(result) : result;
}

Residue PrimeField::power(Residue base, uint64_t exponent) const {
  Residue result = one_;
  for (; exponent; exponent >>= 1, base = multiply(base, base)) {
    if (exponent & 1) result = multiply(result, base);
  }
  return result;
}

Residue PrimeField::root_of_unity(uint64_t order) const {
  // By reciprocity the primes up to 29 are squares here, so the search starts past them.
  for (int base = 31;; ++base) {
    Residue root = power(from(base), (prime_ - 1) / order);
    bool primitive = true;
    for (uint64_t factor : {2, 3, 5, 7, 11, 13, 17, 19, 23, 29}) {
      primitive = primitive && (order % factor || power(root, order / factor) != one_);
    }
    if (primitive) return root;
  }
}

PrimeFields::PrimeFields(int64_t bits) {
  size_t count = std::max<int64_t>(1, (bits + kPrimeBits - 1) / kPrimeBits);
  for (size_t i = 0; i < count; ++i) add(nth_field(count <= kMostRichPrimes ? kRootOrders : kFewRootOrders, i));
}

PrimeFields::PrimeFields(const std::vector<uint64_t>& primes) {
  for (uint64_t prime : primes) {
    if (prime >> kPrimeBits != 1 || prime % 2 == 0 || !is_prime(prime))
      throw std::invalid_argument("not a prime of 58 bits");
    add(PrimeField(prime));
  }
}

void PrimeFields::add(const PrimeField& field) {
  poll_interrupt();
  fields.push_back(field);
  root_orders = std::gcd(root_orders, field.prime() - 1);
  inverses_.push_back(modulus_ == 1 ? field.one() : field.inverse(field.from(modulus_)));
  modulus_ *= int64_t(field.prime());
}

Integer PrimeFields::reconstruct(const std::vector<Residue>& images) const {
  Integer value, modulus = 1;
  for (size_t i = 0; i < fields.size(); ++i) {
    poll_interrupt();
    const PrimeField& field = fields[i];
    Residue digit = field.multiply(field.subtract(images[i], field.from(value)), inverses_[i]);
    value.add_product(modulus, int64_t(field.lift(digit)));
    modulus *= int64_t(field.prime());
  }
  return value + value > modulus ? value - modulus : value;
}

std::vector<Residue> inverse_factorials(const PrimeField& field, int count) {
  Residue factorial = field.one();
  for (int n = 2; n < count; ++n) factorial = field.multiply(factorial, field.from(n));
  std::vector<Residue> result(count, field.inverse(factorial));
  for (int n = count - 1; n > 0; --n) result[n - 1] = field.multiply(result[n], field.from(n));
  return result;
}

std::optional<Integer> reconstruct(const PrimeFields& primes, const std::vector<FractionSum>& sums) {
  std::vector<Residue> images;
  for (size_t i = 0; i < sums.size(); ++i) {
    if (!sums[i].denominator) return std::nullopt;
    images.push_back(primes.fields[i].multiply(sums[i].numerator, primes.fields[i].inverse(sums[i].denominator)));
  }
  return primes.reconstruct(images);
}

}  // namespace toric
