#include "terms/poles.h"

#include <map>

#include "lattice/equations.h"
#include "terms/hadamard.h"
#include "terms/substitution.h"

namespace toric {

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
  for (const auto& [ray, times] : common_denominator(singular)) {
    if (is_parallel(ray)) degree += content(ray.data(), variables) * times;
  }
  Matrix line(0, variables);
  line.append(along);
  LatticeSplitting forms = split_lattice(line);

  // With powers of 1 - x^p alone, the principal part comes from substituting x^p = 1.
  std::vector<TermSum> obstructions;
  if (degree == order) {
    for (int k = order; k > 0; --k) obstructions.push_back(substitute(singular, forms.kernel, k));
    return obstructions;
  }

  // Otherwise expand towards p and towards -p. The difference obeys a linear recurrence along p, of the degree of the
  // denominator, so it vanishes if it does on a window of that length.
  Vector height = forms.complement.row(0);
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

}  // namespace toric
