#include "cones/stream.h"

#include "cones/cost.h"
#include "cones/probes.h"

namespace toric {

ConeStream::ConeStream(Matrix inequalities, Tableau feasible, StrictRows strict)
    : inequalities_(std::move(inequalities)), tree_(std::move(feasible)), strict_(std::move(strict)) {
  if (strict_.first >= inequalities_.rows()) unimodular_ = UnimodularWalk::over(tree_, inequalities_);
}

// The strict rows move inwards by so little that each basis that is then feasible is one of the true polytope. In the
// tableau, a slack is `scale` times an integer plus at most dimension + 1 minors, which Hadamard's bound limits.
std::shared_ptr<ConeStream> ConeStream::half_open(Matrix rows, const Matrix& strict) {
  StrictRows moved{rows.rows(), 0};
  rows.append(strict);
  int64_t width = rows.columns(), width_bits = Integer(width).bits();
  moved.scale = power_of_two(width * (rows.column_range(1, int(width)).largest_bits() + width_bits) + 1);
  for (int i = 0; i < rows.rows(); ++i) rows[i][0] = rows[i][0] * moved.scale - (i >= moved.first);
  Tableau feasible(rows);
  return std::make_shared<ConeStream>(std::move(rows), std::move(feasible), std::move(moved));
}

Data ConeStream::fields() const {
  return Data::of("cones", inequalities_, tree_.root(), std::min(strict_.first, inequalities_.rows()), strict_.scale);
}

std::shared_ptr<ConeStream> ConeStream::restored(const Data& fields, int dimension, bool is_bounded) {
  Matrix rows = fields[1].matrix(dimension + 1);
  Tableau tableau(rows);
  require(tableau.feasible() && (is_bounded ? tableau.bounded() : tableau.pointed()),
          "the inequalities bound no polytope");
  tableau.move_to(fields[2].subset(dimension, rows.rows()));
  StrictRows strict{int(fields[3].number(0, rows.rows())), fields[4].integer()};
  return std::make_shared<ConeStream>(std::move(rows), std::move(tableau), std::move(strict));
}

std::vector<Data> ConeStream::feed(const Data& unit, const Appetite& appetite, Visitor& visitor, double& effort,
                                   const ShouldYield& should_yield) const {
  ConeSink sink(appetite, visitor, effort, should_yield);
  Cone cone;
  if (unit[0].word() != "basis") {
    sink.add(cone = cone_in(unit, dimension()));
    return sink.rest();
  }
  double step = basis_effort(inequalities_.rows(), dimension());
  UnimodularWalk::Outcome left{0, {unit[1].subset(dimension(), inequalities_.rows())}, {}};
  if (unimodular_ && visitor.follower()) {
    left = unimodular_->walk(left.refused[0], *visitor.follower(), should_yield);
    effort += double(left.visited) * (step + leaf_effort(1, dimension(), appetite.cone_weight()));
  }
  bool goes_on = left.unvisited.empty();
  auto visit = [&](const Tableau& tableau) {
    effort += step;
    cone.assign(tableau, inequalities_, sink.leaves().largest_dual, strict_);
    return goes_on = sink.add(cone);
  };
  std::vector<Basis> subtrees;
  for (const Basis& top : left.refused) {
    std::vector<Basis> rest = goes_on ? tree_.walk(top, visit) : std::vector<Basis>{top};
    subtrees.insert(subtrees.end(), rest.begin(), rest.end());
  }
  subtrees.insert(subtrees.end(), left.unvisited.begin(), left.unvisited.end());
  return sink.rest(subtrees);
}

std::function<double(const Tableau&)> ConeStream::basis_cost(const Appetite& appetite, WordStream& random) const {
  return [this, &random, leaves = appetite.leaves(), weight = appetite.cone_weight(),
          cone = Cone()](const Tableau& tableau) mutable {
    cone.assign(tableau, inequalities_, leaves.largest_dual, strict_);
    return basis_effort(inequalities_.rows(), dimension()) + decomposition_effort(cone, leaves, weight, random);
  };
}

double ConeStream::sample(const Data& unit, const Appetite& appetite, WordStream& random) const {
  if (unit[0].word() != "basis") {
    Cone cone = cone_in(unit, dimension());
    return decomposition_effort(cone, appetite.leaves(), appetite.cone_weight(), random);
  }
  return tree_.sample(unit[1].subset(dimension(), inequalities_.rows()), random, basis_cost(appetite, random));
}

std::vector<Probe> ConeStream::probe(const std::vector<Data>& units, double effort, const Appetite& appetite,
                                     WordStream& random) const {
  return probe_bases(tree_, units, effort, random, basis_cost(appetite, random));
}

std::set<Integer> some_periods(const Tableau& feasible, int64_t most_bases) {
  std::set<Integer> periods;
  BasisTree tree(feasible);
  tree.walk(tree.root(), [&](const Tableau& tableau) {
    periods.insert(vertex_denominator(tableau));
    return --most_bases > 0;
  });
  return periods;
}

}  // namespace toric
