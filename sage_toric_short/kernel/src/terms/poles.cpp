#include "terms/poles.h"

#include <set>

#include "lattice/equations.h"
#include "support/interrupt.h"
#include "terms/algebra.h"
#include "terms/hadamard.h"
#include "terms/substitution.h"

namespace toric {
namespace {

constexpr size_t kMostDivisors = 256;

// The test on a short numerator, for the factors 1 - x^(k p) with these k. Take the roots of unity whose orders divide
// the gcd g of some k. At each, the denominator vanishes at least as often as there are k that g divides, and for some
// g exactly so. A polynomial vanishes m times at all of them if m moments vanish in each class of exponents modulo g p.
std::optional<std::vector<TermSum>> moments_of_numerator(const TermSum& sum, const Vector& along, const Vector& height,
                                                         const Vector& multiples) {
  std::set<Integer> divisors{0};
  for (const Integer& k : multiples) {
    for (const Integer& g : std::set<Integer>(divisors)) divisors.insert(gcd(g, k));
    if (divisors.size() > kMostDivisors) return std::nullopt;
  }
  divisors.erase(0);
  auto numerator = short_numerator(sum);
  if (!numerator) return std::nullopt;
  std::vector<TermSum> moments;
  for (const Integer& g : divisors) {
    auto order = std::count_if(multiples.begin(), multiples.end(), [&](auto& k) { return !floor_remainder(k, g); });
    std::vector<TermCollector> collectors(order, TermCollector(sum.variables()));
    numerator->for_each([&](Term& term) {
      poll_interrupt();
      Integer steps = floor_divide(dot(height, term.exponent), g);
      add_multiple(term.exponent, -steps * g, along);
      for (TermCollector& collector : collectors) {
        collector.add(term);
        term.coefficient = term.coefficient * Rational(steps);
      }
    });
    for (TermCollector& collector : collectors) moments.push_back(collector.finish());
  }
  return moments;
}

}  // namespace

std::vector<TermSum> pole_obstructions(const TermSum& sum, const Vector& along) {
  int variables = sum.variables(), order = 0;
  auto is_parallel = [&](const Vector& ray) { return primitive(ray) == along; };
  TermCollector collector(variables);
  sum.for_each([&](Term& term) {
    int factors = int(std::count_if(term.rays.begin(), term.rays.end(), is_parallel));
    order = std::max(order, factors);
    if (factors) collector.add(term);
  });
  TermSum singular = collector.finish();
  Integer degree;
  Vector multiples;
  for (const auto& [ray, times] : common_denominator(singular)) {
    if (is_parallel(ray)) multiples.insert(multiples.end(), times, content(ray.data(), variables));
  }
  for (const Integer& k : multiples) degree += k;
  Matrix line(0, variables);
  line.append(along);
  LatticeSplitting forms = split_lattice(line);

  // With powers of 1 - x^p alone, the principal part comes from substituting x^p = 1.
  std::vector<TermSum> obstructions;
  if (degree == order) {
    for (int k = order; k > 0; --k) obstructions.push_back(substitute(singular, forms.kernel, k));
    return obstructions;
  }

  Vector height = forms.complement.row(0);
  if (dot(height, along) < 0) height = negated(height);
  if (auto moments = moments_of_numerator(singular, along, height, multiples)) return *moments;

  // Otherwise expand towards p and towards -p. The difference obeys a linear recurrence along p, of the degree of the
  // denominator, so it vanishes if it does on a window of that length.
  Matrix window(2, variables + 1);
  window[1][0] = degree - 1;
  for (int k = 0; k < variables; ++k) window[0][k + 1] = height[k], window[1][k + 1] = -height[k];
  TermCollector difference(variables);
  for (int sign : {1, -1}) {
    Matrix direction = forms.kernel;
    direction.append(sign > 0 ? height : negated(height));
    difference.add(restricted(singular, direction, window), sign);
  }
  obstructions.push_back(difference.finish());
  return obstructions;
}

TermSum residue_at_one(const TermSum& sum) { return substitute(sum, Matrix(0, sum.variables()), 1); }

}  // namespace toric
