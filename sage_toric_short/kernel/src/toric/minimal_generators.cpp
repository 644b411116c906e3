#include "toric/minimal_generators.h"

#include <map>
#include <numeric>
#include <unordered_set>

#include "arithmetic/modular.h"
#include "support/interrupt.h"
#include "toric/moves.h"

namespace toric {

// Within one fibre, the monomials that no element of lower degree reduces are its heads and its standard monomial.
// The S-pairs of that degree are what joins them.
std::vector<Vector> minimal_generators(const std::vector<Vector>& basis, const Matrix& degrees) {
  // A linear hash of the degree passes over most pairs; a collision only costs a reduction that joins nothing.
  constexpr uint64_t kModulus = (uint64_t(1) << 61) - 1;
  size_t size = degrees.columns();
  Vector factors(degrees.rows());
  WordStream words(0);
  for (Integer& factor : factors) factor = int64_t(words.next() >> 40);
  Vector weights = degrees.transposed() * factors, monomial(size);
  auto common_multiple = [&](const Vector& a, const Vector& b) {
    for (size_t i = 0; i < size; ++i) monomial[i] = a[i].sign() > 0 || b[i].sign() > 0 ? std::max(a[i], b[i]) : 0;
    return dot(weights, monomial).residue(kModulus);
  };

  Moves moves;
  std::map<Vector, size_t> heads;  // numbered from 1; 0 stands for any standard monomial
  std::unordered_set<uint64_t> hashes;
  for (const Vector& v : basis) {
    moves.add(v);
    hashes.insert(common_multiple(v, v));
    heads[monomial] = moves.size();
  }
  std::vector<size_t> least(basis.size() + 1);
  std::iota(least.begin(), least.end(), 0);
  auto component = [&](Vector at, const Vector& step) -> size_t {
    add_multiple(at, -1, step);
    while (!heads.count(at)) {
      auto position = moves.reducer(at);
      if (!position) return 0;
      add_multiple(at, -1, moves[*position]);
    }
    size_t node = heads[at];
    while (least[node] != node) node = least[node] = least[least[node]];
    return node;
  };
  for (size_t i = 0; i < basis.size(); ++i) {
    poll_interrupt();
    for (size_t j = 0; j < i; ++j) {
      if (!(moves.head_mask(i) & moves.head_mask(j)) || !hashes.count(common_multiple(basis[i], basis[j]))) continue;
      size_t a = component(monomial, basis[i]), b = component(monomial, basis[j]);
      least[std::max(a, b)] = std::min(a, b);
    }
  }
  std::vector<Vector> result;
  for (size_t i = 0; i < basis.size(); ++i) {
    if (least[i + 1] == i + 1) result.push_back(basis[i]);
  }
  return result;
}

}  // namespace toric
