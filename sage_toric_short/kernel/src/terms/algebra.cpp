#include "terms/algebra.h"

#include <map>

#include "support/interrupt.h"

namespace toric {
namespace {

constexpr size_t kMostTermsToTidy = 256, kMostGrowth = 64, kLongestNumerator = 500000;

// False if there was nothing to cancel.
bool cancel_once(TermSum& sum) {
  std::map<std::pair<std::vector<Vector>, Vector>, Rational> terms;
  sum.for_each([&](const Term& term) { terms[{term.rays, term.exponent}] = term.coefficient; });
  TermCollector result(sum.variables());
  bool changed = false;
  for (auto& [key, coefficient] : terms) {
    Term term{coefficient, key.second, key.first};
    for (size_t j = 0; j < term.rays.size() && coefficient; ++j) {
      auto shifted = key;
      add_multiple(shifted.second, 1, term.rays[j]);
      auto partner = terms.find(shifted);
      if (partner == terms.end() || partner->second + coefficient) continue;
      partner->second = coefficient = 0;
      term.rays.erase(term.rays.begin() + j);
      changed = true;
    }
    result.add(term);
  }
  if (changed) sum = result.finish();
  return changed;
}

}  // namespace

TermSum product(const TermSum& a, const TermSum& b) {
  TermCollector result(a.variables());
  a.for_each([&](const Term& left) {
    b.for_each([&](Term& term) {
      term.coefficient = term.coefficient * left.coefficient;
      add_multiple(term.exponent, 1, left.exponent);
      term.rays.insert(term.rays.end(), left.rays.begin(), left.rays.end());
      result.add(term);
    });
  });
  return result.finish();
}

TermSum derivative(const TermSum& sum, int variable) {
  TermCollector result(sum.variables());
  sum.for_each([&](Term& term) {
    Integer power = term.exponent[variable];
    term.exponent[variable] -= 1;
    for (const Vector& ray : term.rays) {
      if (!ray[variable]) continue;
      Term inner{term.coefficient * ray[variable], term.exponent, term.rays};
      add_multiple(inner.exponent, 1, ray);
      inner.rays.push_back(ray);
      result.add(inner);
    }
    term.coefficient = term.coefficient * power;
    result.add(term);
  });
  return result.finish();
}

TermSum times_binomial(const TermSum& sum, const Vector& ray) {
  TermCollector result(sum.variables());
  sum.for_each([&](Term& term) {
    poll_interrupt();
    if (auto own = std::find(term.rays.begin(), term.rays.end(), ray); own != term.rays.end()) {
      term.rays.erase(own);
    } else {
      result.add(term);
      term.coefficient = term.coefficient * Rational(-1);
      add_multiple(term.exponent, 1, ray);
    }
    result.add(term);
  });
  return result.finish();
}

std::vector<std::pair<Vector, int>> common_denominator(const TermSum& sum) {
  std::map<Vector, int> factors;
  sum.for_each([&](const Term& term) {
    for (const Vector& ray : term.rays) {
      int& most = factors[ray];
      most = std::max(most, int(std::count(term.rays.begin(), term.rays.end(), ray)));
    }
  });
  return {factors.begin(), factors.end()};
}

std::optional<TermSum> short_numerator(const TermSum& sum) {
  TermSum numerator = sum;
  for (const auto& [ray, times] : common_denominator(sum)) {
    for (int k = 0; k < times; ++k) {
      if (numerator.size() > std::min(kMostGrowth * sum.size(), kLongestNumerator)) return std::nullopt;
      numerator = times_binomial(numerator, ray);
    }
  }
  return numerator;
}

size_t lowest_position(const TermSum& sum) {
  size_t position = 0, best = 0;
  Vector lowest;
  sum.for_each([&](const Term& term) {
    if (!position || term.exponent < lowest) lowest = term.exponent, best = position;
    ++position;
  });
  return best;
}

bool has_positive_terms(const TermSum& sum, const Matrix& direction) {
  Term term;
  for (size_t position = 0; position < sum.size(); ++position) {
    sum.unpack(position, term);
    term.orient(direction);
    if (term.coefficient.numerator.sign() < 0) return false;
  }
  return true;
}

TermSum with_binomials_cancelled(TermSum sum) {
  while (sum.size() <= kMostTermsToTidy && cancel_once(sum)) continue;
  return sum;
}

}  // namespace toric
