#include "cones/probes.h"

#include <unordered_set>

namespace toric {
namespace {

// Steps are counted in multiples of the dimension. Checked by the part "progress" of benchmarks/.
constexpr int kProbes = 12, kStepsToForgetTheRoot = 8, kStepsBetweenProbes = 1, kLeastBasesDone = 40;

// A collision would only misjudge one probe.
uint64_t fingerprint(const Basis& basis) {
  uint64_t sum = 0;
  for (int row : basis) sum += WordStream(row).next();
  return sum;
}

// Every basis has as many edges, if an endless one counts as a loop. So a random walk favours none.
void wander(const BasisTree& tree, Tableau& tableau, int steps, WordStream& random) {
  for (steps += int(random.next() % 2); steps > 0; --steps) {
    int column = 1 + int(random.next() % tableau.dimension());
    if (int row = tree.blocking_row(tableau, column); row >= 0) tableau.pivot(row, column);
  }
}

}  // namespace

std::vector<Probe> probe_bases(const BasisTree& tree, const std::vector<Data>& units, double effort, WordStream& random,
                               const std::function<double(const Tableau&)>& cost) {
  Tableau tableau = tree.root_tableau();
  const int dimension = tableau.dimension();
  if (!dimension || effort <= kLeastBasesDone * dimension * cost(tableau)) return {};
  // A basis counts as done once it is begun, which misleads where they are few and their decompositions long.
  int bases = 0;
  if (tree.walk(tree.root(), [&](const Tableau&) { return ++bases < kLeastBasesDone; }).empty()) return {};
  std::unordered_set<uint64_t> tops;
  for (const Data& unit : units) {
    if (unit[0].word() == "basis") tops.insert(fingerprint(unit[1].subset(dimension, tableau.inequalities())));
  }
  auto is_done = [&](Tableau node) {
    while (!tops.count(fingerprint(basis_of(node)))) {
      if (!tree.climb(node)) return true;
    }
    return false;
  };
  std::vector<Probe> probes;
  wander(tree, tableau, kStepsToForgetTheRoot * dimension, random);
  for (int k = 0; k < kProbes; ++k) {
    wander(tree, tableau, kStepsBetweenProbes * dimension, random);
    probes.push_back({std::min(cost(tableau), 1e30), is_done(tableau)});
  }
  return probes;
}

}  // namespace toric
