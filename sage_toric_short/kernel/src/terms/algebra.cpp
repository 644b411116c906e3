#include "terms/algebra.h"

#include <map>

namespace toric {
namespace {

constexpr size_t kMostTermsToTidy = 256;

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

TermSum with_binomials_cancelled(TermSum sum) {
  while (sum.size() <= kMostTermsToTidy && cancel_once(sum)) continue;
  return sum;
}

}  // namespace toric
