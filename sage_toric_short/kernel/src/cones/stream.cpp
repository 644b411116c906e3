#include "cones/stream.h"

namespace toric {

std::vector<WorkUnit> ConeStream::run(const WorkUnit& unit, const std::function<void(const Cone&)>& visit,
                                      const ShouldYield& should_yield) const {
  Decomposer decomposer(leaves_);
  std::function<bool(const Cone&)> visit_leaf = [&](const Cone& leaf) {
    visit(leaf);
    return !should_yield();
  };
  std::vector<Cone> cones;
  std::vector<Basis> subtrees;
  Cone cone;
  if (auto* top = std::get_if<Basis>(&unit)) {
    subtrees = tree_.walk(*top, [&](const Tableau& tableau) {
      cone.assign(tableau, inequalities_, leaves_.largest_dual);
      return decomposer.decompose(cone, visit_leaf, cones);
    });
  } else {
    decomposer.decompose(cone = std::get<Cone>(unit), visit_leaf, cones);
  }
  // The largest parts, nearest the root, come last.
  std::vector<WorkUnit> rest(std::make_move_iterator(cones.begin()), std::make_move_iterator(cones.end()));
  rest.insert(rest.end(), subtrees.begin(), subtrees.end());
  return rest;
}

std::set<Integer> ConeStream::some_periods(int64_t most_bases) const {
  std::set<Integer> periods;
  tree_.walk(tree_.root(), [&](const Tableau& tableau) {
    periods.insert(vertex_denominator(tableau));
    return --most_bases > 0;
  });
  return periods;
}

}  // namespace toric
