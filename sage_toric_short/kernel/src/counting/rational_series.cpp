#include "counting/rational_series.h"

#include "support/interrupt.h"

namespace toric {
namespace {

std::vector<int64_t> divisors(int64_t n) {
  std::vector<int64_t> result;
  for (int64_t k = 1; k * k <= n; ++k) {
    if (n % k) continue;
    result.push_back(k);
    if (k * k < n) result.push_back(n / k);
  }
  return result;
}

int64_t totient(int64_t n) {
  int64_t result = n;
  for (int64_t prime = 2; prime * prime <= n; ++prime) {
    if (n % prime == 0) result -= result / prime;
    while (n % prime == 0) n /= prime;
  }
  return n > 1 ? result - result / n : result;
}

}  // namespace

void Poles::allow(int64_t period, int64_t times) {
  for (int64_t order : divisors(period)) times_[order] = std::max(times_[order], times);
}

void Poles::allow(const std::vector<int64_t>& degrees) {
  std::map<int64_t, int64_t> needed;
  for (int64_t degree : degrees) {
    for (int64_t order : divisors(degree)) ++needed[order];
  }
  for (auto [order, times] : needed) times_[order] = std::max(times_[order], times);
}

void Poles::limit(int64_t most) {
  for (auto& [order, times] : times_) times = std::min(times, most);
}

int64_t Poles::degree() const {
  int64_t total = 0;
  for (auto [order, times] : times_) total += times * totient(order);
  return total;
}

int64_t Poles::distinct() const {
  Poles once = *this;
  once.limit(1);
  return once.degree();
}

std::map<int64_t, int64_t> Poles::binomials() const {
  std::map<int64_t, int64_t> missing = times_, result;
  for (auto place = missing.rbegin(); place != missing.rend(); ++place) {
    auto [order, times] = *place;
    if (!times) continue;
    result[order] = times;
    for (int64_t divisor : divisors(order)) missing.at(divisor) -= times;
  }
  return result;
}

void multiply_by_binomial(Vector& series, int64_t k, int64_t e) {
  int64_t length = int64_t(series.size());
  for (int64_t pass = 0; pass < std::abs(e); ++pass) {
    poll_interrupt();
    for (int64_t n = length - 1; e > 0 && n >= k; --n) series[n] -= series[n - k];
    for (int64_t n = k; e < 0 && n < length; ++n) series[n] += series[n - k];
  }
}

Data rational_series(Vector counts, const Poles& poles) {
  counts.resize(poles.degree());
  Data::List binomials;
  for (auto [k, e] : poles.binomials()) {
    multiply_by_binomial(counts, k, e);
    binomials.push_back(Data::of(k, e));
  }
  while (!counts.empty() && !counts.back()) counts.pop_back();
  return Data::of(counts, std::move(binomials));
}

// Bostan and Mori's halving: 1 / (1 - t^q) = (1 + t^q) / (1 - t^2q) makes the denominator even, and then only the
// numerator's terms of one parity matter.
Integer coefficient_of(Vector numerator, std::vector<int64_t> degrees, Integer n) {
  while (n > int64_t(numerator.size())) {
    poll_interrupt();
    for (int64_t& degree : degrees) {
      if (degree % 2 == 0) {
        degree /= 2;
        continue;
      }
      numerator.resize(numerator.size() + degree);
      for (int64_t k = int64_t(numerator.size()) - 1; k >= degree; --k) numerator[k] += numerator[k - degree];
    }
    Vector half;
    for (size_t k = n.residue(2); k < numerator.size(); k += 2) half.push_back(std::move(numerator[k]));
    numerator = std::move(half);
    n = floor_divide(n, 2);
  }
  numerator.resize(n.small() + 1);
  for (int64_t degree : degrees) multiply_by_binomial(numerator, degree, -1);
  return numerator.back();
}

}  // namespace toric
