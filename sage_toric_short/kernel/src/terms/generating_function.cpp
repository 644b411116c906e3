#include "terms/generating_function.h"

#include <memory>
#include <stdexcept>

#include "cones/stream.h"
#include "polyhedra/points.h"
#include "terms/substitution.h"

namespace toric {
namespace {

constexpr int64_t kMostListedRuns = 256, kSlicesPerRun = 4;

struct TermAccumulator {
  TermAccumulator(const Polyhedron& polyhedron, const Rational& factor, std::atomic<int64_t>* cones_left)
      : terms(polyhedron.coordinates.rows()),
        columns_(polyhedron.coordinates.transposed()),
        factor_(factor),
        cones_left_(cones_left),
        rays_(polyhedron.dimension()) {}

  void add(const Cone& cone) {
    if (cones_left_ && --*cones_left_ < 0) throw TooManyCones();
    int variables = terms.variables(), size = cone.dimension();
    corner_.assign(columns_[0], columns_[0] + variables);
    least_values_.resize(size);
    for (int j = 0; j < size; ++j) {
      rays_[j].assign(variables, Integer());
      for (int k = 0; k < size; ++k) add_multiple(rays_[j].data(), cone.ray(j, k), columns_[k + 1], variables);
      add_multiple(corner_.data(), cone.origin[j], columns_[j + 1], variables);
      least_values_[j] = cone.least_value(j);
    }
    // One term for each point of the fundamental parallelepiped.
    group_.assign(cone);
    for (int g = 0; g < group_.order(); ++g) {
      term_.coefficient = factor_ * cone.sign;
      term_.rays = rays_;
      term_.exponent.assign(variables, Integer());
      for (int j = 0; j < size; ++j) {
        int64_t excess = cone.index == 1 ? 0 : (group_[g][j] - least_values_[j]).residue(group_.order());
        add_multiple(term_.exponent, least_values_[j] + excess, rays_[j]);
      }
      for (int k = 0; k < variables; ++k) term_.exponent[k] = corner_[k] + floor_divide(term_.exponent[k], cone.index);
      terms.add(term_);
    }
  }

  TermCollector terms;

 private:
  Matrix columns_;
  Rational factor_;
  std::atomic<int64_t>* cones_left_;
  std::vector<Vector> rays_;
  Vector corner_, least_values_;
  RowGroup group_;
  Term term_;
};

void add_cones(TermCollector& terms, const Polyhedron& injective, const Tableau& tableau, const Rational& factor,
               int threads, std::atomic<int64_t>* cones_left) {
  ConeStream stream(injective.inequalities, tableau,
                    {1, std::clamp(injective.dimension() - 1, 1, RowGroup::kLargestIndex), 1});
  auto make = [&] { return std::make_unique<TermAccumulator>(injective, factor, cones_left); };
  std::vector<WorkUnit> units{stream.whole()};
  for (auto& part : stream.accumulate(units, threads, Clock::time_point::max(), make)) terms.absorb(part->terms);
}

void add_run(TermCollector& terms, const Run& run, const Rational& factor) {
  if (!leading_sign(run.step)) return terms.add({factor * run.length, run.first, {}});
  if (run.length <= 2) {
    for (int k = 0; k < run.length; ++k) terms.add({factor, run.point(k), {}});
    return;
  }
  terms.add({factor, run.first, {run.step}});
  terms.add({factor * -1, run.point(run.length), {run.step}});
}

// A thin polytope with sharp vertices is a few segments, but many cones.
bool add_few_runs(TermCollector& terms, const Polyhedron& polytope, const Tableau& tableau, const Rational& factor) {
  int64_t budget = std::min(kMostListedRuns, (tableau.denominator().bits() - 1) * polytope.dimension() / 2 + 1);
  if (budget == 1 && polytope.dimension() > 1) return false;
  auto runs = list_runs(polytope, budget, kSlicesPerRun * budget);
  if (!runs) return false;
  for (const Run& run : *runs) add_run(terms, run, factor);
  return true;
}

}  // namespace

void add_generating_function(TermCollector& terms, Polyhedron polyhedron, const Rational& factor, int threads,
                             std::atomic<int64_t>* cones_left) {
  auto tableau = polyhedron.make_full_dimensional();
  if (!tableau) return;
  if (tableau->bounded()) {
    if (add_few_runs(terms, polyhedron, *tableau, factor)) return;
  } else if (!find_point(polyhedron)) {
    return;
  } else if (!tableau->pointed()) {
    throw std::invalid_argument("the lattice points contain a line");
  }
  int dimension = polyhedron.dimension();
  Matrix linear = polyhedron.coordinates.column_range(1, dimension + 1);
  if (int(independent_rows(linear).size()) == dimension)
    return add_cones(terms, polyhedron, *tableau, factor, threads, cones_left);

  TermCollector upstairs(dimension);
  add_cones(upstairs, Polyhedron::of(polyhedron.inequalities), *tableau, factor, threads, cones_left);
  Vector offset = polyhedron.coordinates.column(0);
  substitute(upstairs.finish(), linear).for_each([&](Term& term) {
    add_multiple(term.exponent, 1, offset);
    terms.add(term);
  });
}

}  // namespace toric
