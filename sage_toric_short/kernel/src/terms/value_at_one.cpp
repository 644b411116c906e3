#include "terms/value_at_one.h"

#include <map>
#include <set>

#include "counting/generic_form.h"
#include "counting/todd_batch.h"

namespace toric {
namespace {

// The value times `denominator` is an integer of at most `bits` bits.
struct Size {
  Integer denominator = 1;
  int64_t bits = 0;
  int most_rays = 0;
  std::set<Integer> long_contents;  // the gcds of the rays that one of our primes could divide
};

// Under a weight that is positive on every ray, a term's series has at most (range + 1)^rays monomials of weight
// within the range of the box. The weight (..., M^2, M, 1) will do, for M beyond every entry of the rays.
Size size_of_value(const TermSum& sum) {
  Size size;
  Integer largest_entry, coefficients, width;
  sum.for_each([&](const Term& term) {
    size.denominator = lcm(size.denominator, term.coefficient.denominator);
    size.most_rays = std::max(size.most_rays, int(term.rays.size()));
    coefficients += abs(term.coefficient.numerator);
    for (const Vector& ray : term.rays) {
      bool is_long = true;
      for (const Integer& entry : ray) {
        if (!entry) continue;
        if (abs(entry) > largest_entry) largest_entry = abs(entry);
        is_long = is_long && entry.bits() > kPrimeBits;
      }
      if (is_long) size.long_contents.insert(content(ray.data(), sum.variables()));
    }
  });
  auto [low, high] = exponent_box(sum);
  for (int k = 0; k < sum.variables(); ++k) width = width * (largest_entry + 1) + abs(high[k] - low[k]);
  size.bits = (coefficients * size.denominator).bits() + size.most_rays * (width + 1).bits();
  return size;
}

// Modulo a prime that divides a whole ray, every linear form would meet a pole.
PrimeFields primes_for(const Size& size) {
  for (int64_t spare_bits = 0;; spare_bits = 2 * spare_bits + kPrimeBits) {
    PrimeFields candidates(size.bits + 1 + spare_bits);
    std::vector<uint64_t> usable;
    for (const PrimeField& field : candidates.fields) {
      auto vanishes = [&](const Integer& divisor) { return !field.from(divisor); };
      if (std::none_of(size.long_contents.begin(), size.long_contents.end(), vanishes)) usable.push_back(field.prime());
    }
    if (usable.size() == candidates.fields.size()) return candidates;
    if (int64_t(usable.size()) * kPrimeBits > size.bits) return PrimeFields(usable);
  }
}

}  // namespace

std::pair<Vector, Vector> exponent_box(const TermSum& sum) {
  // In each variable, no term has a degree above its numerator's, or an order below it.
  Vector low = sum.size() ? sum[0].exponent : Vector(sum.variables()), high = low;
  sum.for_each([&](const Term& term) {
    for (int k = 0; k < sum.variables(); ++k) {
      low[k] = std::min(low[k], term.exponent[k]);
      high[k] = std::max(high[k], term.exponent[k]);
    }
  });
  return {low, high};
}

Rational value_at_one(const TermSum& sum) {
  if (!sum.size()) return 0;
  Size size = size_of_value(sum);
  PrimeFields primes = primes_for(size);
  std::vector<ToddSeries> series;
  for (const PrimeField& field : primes.fields) series.push_back(ToddSeries({&field}, size.most_rays));
  for (int attempt = 0;; ++attempt) {
    Vector form = generic_form(sum.variables(), attempt, std::min(60, 48 + attempt)), slopes;
    std::vector<FractionSum> sums(primes.fields.begin(), primes.fields.end());
    std::vector<Residue> residues;
    std::map<size_t, std::vector<ToddBatch>> batches;  // by the number of rays
    sum.for_each([&](const Term& term) {
      slopes.clear();
      for (const Vector& ray : term.rays) slopes.push_back(dot(form, ray));
      Integer exponent = dot(form, term.exponent);
      Integer weight = term.coefficient.numerator * floor_divide(size.denominator, term.coefficient.denominator);
      std::vector<ToddBatch>& batch = batches[slopes.size()];
      for (size_t i = 0; i < sums.size(); ++i) {
        const PrimeField& field = primes.fields[i];
        residues.clear();
        for (const Integer& slope : slopes) residues.push_back(field.from(slope));
        if (abs(weight) == 1) {
          if (batch.size() == i) batch.emplace_back(field, int(slopes.size()));
          batch[i].add(series[i], residues.data(), field.from(exponent), field.from(weight));
          continue;
        }
        Residue bottom = series[i].set_slopes(residues.data(), int(residues.size()));
        sums[i].add(field, field.multiply(field.from(weight), series[i].untwisted(field.from(exponent))), bottom);
      }
    });
    for (auto& [rays, batch] : batches) {
      for (size_t i = 0; i < batch.size(); ++i) batch[i].flush(series[i], sums[i]);
    }
    if (auto value = reconstruct(primes, sums)) return {*value, size.denominator};
  }
}

}  // namespace toric
