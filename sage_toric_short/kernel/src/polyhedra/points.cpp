#include "polyhedra/points.h"

#include <cmath>

#include "lattice/equations.h"
#include "lattice/lll.h"
#include "support/interrupt.h"

namespace toric {
namespace {

// So few slices cost less than the search for a thinner direction.
constexpr int kFewSlices = 3;

std::optional<Run> whole_run(const Polyhedron& tightened) {
  if (tightened.dimension() == 0) return Run{tightened.image({}), Vector(tightened.coordinates.rows()), 1};
  const Matrix& bounds = tightened.inequalities;
  const Integer& offset = bounds[bounds[0][1] == 1 ? 0 : 1][0];
  return Run{tightened.image({-offset}), tightened.coordinates.column(1), bounds[0][0] + bounds[1][0] + 1};
}

Matrix with_last_variable_fixed(const Matrix& forms, const Integer& value) {
  int last = forms.columns() - 1;
  Matrix result = forms.column_range(0, last);
  for (int i = 0; i < forms.rows(); ++i) result[i][0].add_product(forms[i][last], value);
  return result;
}

std::pair<Integer, Integer> range_of_last_coordinate(Tableau& tableau) {
  int row = tableau.coordinate_row(tableau.dimension() - 1);
  Integer low = -*tableau.floor_of_maximum(row, -1);
  return {std::move(low), *tableau.floor_of_maximum(row)};
}

// The rows that stay bounded decide whether there is a point; far enough along a ray the others hold too.
std::optional<Run> find_run_in_unbounded(const Polyhedron& polyhedron, Tableau& tableau) {
  const Matrix& rows = polyhedron.inequalities;
  int dimension = polyhedron.dimension();
  Matrix bounded(0, dimension + 1), recession = rows;
  for (int i = 0; i < rows.rows(); ++i) {
    bool stays_bounded = tableau.maximize(i);
    if (stays_bounded) bounded.append(rows[i]);
    recession[i][0] = stays_bounded ? 0 : -1;
  }
  Polyhedron core = Polyhedron::of(bounded);
  core.substitute(
      affine_substitution(Vector(dimension), split_lattice(bounded.column_range(1, dimension + 1)).complement));
  auto run = PointSearch(std::move(core)).next();
  if (!run) return std::nullopt;

  Tableau interior(recession);
  Vector ray(dimension), point = run->point(floor_divide(run->length, 2));
  for (int k = 0; k < dimension; ++k) ray[k] = interior[interior.coordinate_row(k)][0];
  ray = primitive(std::move(ray));
  Integer distance;
  for (int i = 0; i < rows.rows(); ++i) {
    Integer slack = rows[i][0] + dot(rows[i] + 1, point.data(), dimension);
    if (slack.sign() < 0) distance = std::max(distance, ceil_divide(-slack, dot(rows[i] + 1, ray.data(), dimension)));
  }
  add_multiple(point, distance, ray);
  return Run{polyhedron.image(point), Vector(polyhedron.coordinates.rows()), 1};
}

}  // namespace

void make_round(Polyhedron& polytope, const std::vector<int64_t>& slack_bits) {
  int dimension = polytope.dimension(), rows = polytope.inequalities.rows();
  int64_t most = *std::max_element(slack_bits.begin(), slack_bits.end());
  Matrix basis(dimension, rows + dimension);
  for (int i = 0; i < rows; ++i) {
    Integer weight = power_of_two(most - slack_bits[i]);
    for (int k = 0; k < dimension; ++k) basis[k][i] = polytope.inequalities[i][k + 1] * weight;
  }
  for (int k = 0; k < dimension; ++k) basis[k][rows + k] = 1;
  lll_reduce(basis, rows);
  polytope.substitute(affine_substitution(Vector(dimension), basis.column_range(rows, rows + dimension)));
}

std::optional<Run> PointSearch::open(Polyhedron polytope) {
  for (bool round = false; polytope.tighten();) {
    if (polytope.dimension() <= 1) return whole_run(polytope);
    Tableau tableau(polytope.inequalities);
    if (!tableau.feasible()) break;
    auto [low, high] = range_of_last_coordinate(tableau);
    if (round || high - low < kFewSlices) {
      Integer middle = floor_divide(low + high, 2);
      if (low > high) break;
      stack_.push_back({std::move(polytope), low, middle, middle + 1, high});
      break;
    }
    std::vector<int64_t> slack_bits;
    Matrix equations(0, polytope.dimension() + 1);
    for (int row = 0; row < polytope.inequalities.rows() && !equations.rows(); ++row) {
      slack_bits.push_back(tableau.floor_of_maximum(row)->bits());
      if (!slack_bits.back()) equations.append(polytope.inequalities[row]);
    }
    round = !equations.rows();
    if (round) make_round(polytope, slack_bits);
    if (!polytope.impose(equations)) break;
  }
  return std::nullopt;
}

std::optional<Run> PointSearch::next(int64_t slice_limit) {
  while (!finished() && slices_ < slice_limit) {
    poll_interrupt();
    if (!unopened_) {
      Slicing& top = stack_.back();
      Integer left_below = top.below - top.low + 1, left_above = top.high - top.above + 1;
      Integer value = left_below >= left_above ? top.below : top.above;
      unopened_ = {with_last_variable_fixed(top.polytope.inequalities, value),
                   with_last_variable_fixed(top.polytope.coordinates, value)};
      left_below >= left_above ? top.below -= 1 : top.above += 1;
      if (left_below + left_above == 1) stack_.pop_back();
    }
    // An interrupt leaves the slice in place, so that the search can go on.
    auto run = open(*unopened_);
    unopened_.reset();
    ++slices_;
    if (run) return run;
  }
  return std::nullopt;
}

std::vector<Polyhedron> PointSearch::rest() const {
  std::vector<Polyhedron> parts;
  if (unopened_) parts.push_back(*unopened_);
  for (auto slicing = stack_.rbegin(); slicing != stack_.rend(); ++slicing) {
    for (const auto& [low, high] : {std::pair(slicing->low, slicing->below), {slicing->above, slicing->high}}) {
      if (low > high) continue;
      Polyhedron& part = parts.emplace_back(slicing->polytope);
      Vector bound(part.dimension() + 1);
      bound.front() = -low, bound.back() = 1;
      part.inequalities.append(bound);
      bound.front() = high, bound.back() = -1;
      part.inequalities.append(bound);
    }
  }
  return parts;
}

double PointSearch::sample_slices(Polyhedron polytope, WordStream& random) {
  for (double slices = 1, width = 1;;) {
    PointSearch search(std::move(polytope));
    search.next(1);
    if (search.stack_.empty() || slices > 1e30) return slices;
    const Slicing& top = search.stack_.back();
    Integer values = top.high - top.low + 1;
    Integer value = top.low + floor_divide(values * int64_t(random.next() >> 32), int64_t(1) << 32);
    slices += width *= std::exp2(std::min(values.log2(), 100.0));
    polytope = {with_last_variable_fixed(top.polytope.inequalities, value),
                with_last_variable_fixed(top.polytope.coordinates, value)};
  }
}

std::optional<std::vector<Run>> list_runs(const Polyhedron& polytope, size_t most_runs, int64_t most_slices) {
  PointSearch search(polytope);
  std::vector<Run> runs;
  while (auto run = search.next(most_slices)) {
    if (runs.size() == most_runs) return std::nullopt;
    runs.push_back(std::move(*run));
  }
  if (!search.finished()) return std::nullopt;
  return runs;
}

std::optional<Run> find_run(Polyhedron polyhedron) {
  if (!polyhedron.tighten()) return std::nullopt;
  Tableau tableau(polyhedron.inequalities);
  if (!tableau.feasible()) return std::nullopt;
  return tableau.bounded() ? PointSearch(std::move(polyhedron)).next() : find_run_in_unbounded(polyhedron, tableau);
}

std::optional<Vector> find_point(Polyhedron polyhedron) {
  auto run = find_run(std::move(polyhedron));
  if (!run) return std::nullopt;
  return run->point(floor_divide(run->length, 2));
}

}  // namespace toric
