#include "counting/totals.h"

#include "support/interrupt.h"

namespace toric {

void add_totals(Totals& sum, const Totals& part, const PrimeFields& primes) {
  for (const auto& [period, tables] : part) {
    auto [place, is_new] = sum.try_emplace(period, tables);
    for (size_t i = 0; i < tables.size() && !is_new; ++i) {
      std::vector<uint64_t>& table = place->second[i];
      for (size_t k = 0; k < table.size(); ++k) table[k] = primes.fields[i].add(table[k], tables[i][k]);
    }
  }
}

std::vector<Integer> values_of(const Totals& totals, const PrimeFields& primes, int64_t length) {
  std::vector<Integer> values;
  std::vector<uint64_t> images(primes.fields.size());
  for (int64_t n = 0; n < length; ++n) {
    for (size_t i = 0; i < images.size(); ++i) {
      const PrimeField& field = primes.fields[i];
      uint64_t at = field.from(n), total = 0;
      for (const auto& [period, tables] : totals) {
        int64_t width = int64_t(tables[i].size()) / period;
        uint64_t value = 0;
        for (int64_t k = width; k--;) value = field.add(field.multiply(value, at), tables[i][n % period * width + k]);
        total = field.add(total, value);
      }
      images[i] = field.from(int64_t(total));
    }
    values.push_back(primes.reconstruct(images));
  }
  return values;
}

}  // namespace toric
