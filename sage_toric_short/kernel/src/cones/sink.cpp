#include "cones/sink.h"

#include "cones/cost.h"

namespace toric {

Data cone_unit(const Cone& cone) {
  return Data::of("cone", cone.sign, cone.index, cone.adjugate, cone.origin, cone.heights, cone.height_denominator,
                  cone.period, cone.rays, cone.leanings);
}

Cone cone_in(const Data& unit, int size) {
  require(unit[0].word() == "cone", "an unknown kind of unit");
  Cone cone;
  cone.sign = int(unit[1].number(-1, 1));
  cone.index = unit[2].integer();
  cone.adjugate = unit[3].matrix(size);
  cone.origin = unit[4].vector(size);
  cone.heights = unit[5].vector(size);
  cone.height_denominator = unit[6].integer();
  cone.period = unit[7].integer();
  cone.rays = unit[8].matrix(size);
  cone.leanings = unit[9].vector(cone.is_primal() || !unit[9].list().empty() ? size : 0);
  require(!cone.is_primal() || cone.rays.rows() == size, "not a cone");
  require(cone.adjugate.rows() == size && std::min({cone.index, cone.height_denominator, cone.period}) > 0,
          "not a cone");
  return cone;
}

ConeSink::ConeSink(const Appetite& appetite, Visitor& visitor, double& effort, const ShouldYield& should_yield)
    : leaves_(appetite.leaves()), decomposer_(leaves_), visit_([&, weight = appetite.cone_weight()](const Cone& leaf) {
        visitor.add(leaf);
        effort += leaf_effort(leaves_.order(leaf), leaf.dimension(), weight);
        return !should_yield();
      }) {}

bool ConeSink::add(Cone& cone) {
  if (going_on_) return going_on_ = decomposer_.decompose(cone, visit_, kept_);
  kept_.push_back(cone);
  return false;
}

std::vector<Data> ConeSink::rest(const std::vector<Basis>& subtrees) const {
  std::vector<Data> units;
  for (const Cone& cone : kept_) units.push_back(cone_unit(cone));
  for (const Basis& top : subtrees) units.push_back(basis_unit(top));
  return units;
}

}  // namespace toric
