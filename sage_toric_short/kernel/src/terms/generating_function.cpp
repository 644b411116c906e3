#include "terms/generating_function.h"

#include <memory>
#include <stdexcept>

#include "cones/cost.h"
#include "cones/stream.h"
#include "polyhedra/points.h"
#include "terms/substitution.h"
#include "triangulation/stream.h"

namespace toric {
namespace {

constexpr int64_t kMostListedRuns = 256, kSlicesPerRun = 4;

// Beyond so many bases for each row, it pays to look whether a triangulation has fewer cones.
constexpr double kManyBases = 20;
constexpr int kSamples = 8;
constexpr double kLeastConversion = 0.005;  // nominal seconds in which to look for the other description
constexpr int kLeastHullDimension = 4;      // below it the facets are about as few as the vertices

struct TermAppetite : Appetite {
  explicit TermAppetite(int dimension) : dimension(dimension) {}
  LeafIndices leaves() const override { return {1, std::clamp(dimension - 1, 1, RowGroup::kLargestIndex), 1}; }
  double cone_weight() const override { return dimension; }
  int dimension;
};

struct TermAccumulator : Visitor {
  TermAccumulator(const Matrix& coordinates, const Rational& factor, std::atomic<int64_t>* cones_left)
      : terms(coordinates.rows()),
        columns_(coordinates.transposed()),
        factor_(factor),
        cones_left_(cones_left),
        rays_(coordinates.columns() - 1) {}

  void add(const Cone& cone) override {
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

double expected_effort(const Stream& stream, const Appetite& appetite) {
  WordStream random(0);
  double sum = 0;
  for (int k = 0; k < kSamples; ++k) sum += stream.sample(stream.whole(), appetite, random);
  return sum / kSamples;
}

// The terms are printed and stored, so they must not depend on a clock: estimates alone choose the stream.
std::shared_ptr<Stream> shorter_stream(Polytope polytope, const Appetite& appetite, bool is_in_haste) {
  int width = polytope.dimension() + 1;
  auto by_rows = [&] { return std::make_shared<ConeStream>(polytope.inequalities, *polytope.feasible); };
  std::shared_ptr<Stream> known =
      polytope.has_rows ? std::shared_ptr<Stream>(by_rows()) : SimplexStream::of(polytope.generators, appetite);
  int rows = polytope.inequalities.rows();
  if (polytope.has_rows && (rows <= 2 * width || likely_bases(rows, width - 1) < kManyBases * rows)) return known;
  double effort = expected_effort(*known, appetite);
  Matrix constraints = polytope.has_rows ? polytope.inequalities : polytope.generators;
  if (polytope.has_rows) constraints.append(Matrix::identity(width)[0]);
  DoubleDescription other(std::move(constraints));
  if (!other.advance_by(is_in_haste ? kLeastConversion : std::max(effort / 4, kLeastConversion))) return known;
  std::shared_ptr<Stream> rival;
  if (polytope.has_rows) {
    rival = SimplexStream::of(other.rays(), appetite);
  } else {
    polytope.feasible = Tableau(polytope.inequalities = other.rays());
    rival = by_rows();
  }
  // Brion's formula is the one that people know, so the triangulation must be clearly shorter.
  return expected_effort(*rival, appetite) * (polytope.has_rows ? 2 : 0.5) < effort ? rival : known;
}

void add_cones(TermCollector& terms, const Stream& stream, const Matrix& injective, const Rational& factor, int threads,
               std::atomic<int64_t>* cones_left) {
  auto make = [&] { return std::make_unique<TermAccumulator>(injective, factor, cones_left); };
  TermAppetite appetite(injective.columns() - 1);
  Slice slice;
  for (auto& part : stream.share_out({stream.whole()}, appetite, threads, Clock::time_point::max(), slice, make)) {
    terms.absorb(part->terms);
  }
}

void add_image(TermCollector& terms, Polytope polytope, const Matrix& coordinates, const Rational& factor, int threads,
               std::atomic<int64_t>* cones_left) {
  int dimension = polytope.dimension();
  auto stream = shorter_stream(std::move(polytope), TermAppetite(dimension), cones_left);
  Matrix linear = coordinates.column_range(1, dimension + 1);
  if (int(independent_rows(linear).size()) == dimension) {
    return add_cones(terms, *stream, coordinates, factor, threads, cones_left);
  }
  TermCollector upstairs(dimension);
  add_cones(upstairs, *stream, Polyhedron::of(Matrix(0, dimension + 1)).coordinates, factor, threads, cones_left);
  Vector offset = coordinates.column(0);
  substitute(upstairs.finish(), linear).for_each([&](Term& term) {
    add_multiple(term.exponent, 1, offset);
    terms.add(term);
  });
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
  Polytope polytope(polyhedron.dimension());
  polytope.inequalities = std::move(polyhedron.inequalities);
  polytope.feasible = std::move(tableau);
  add_image(terms, std::move(polytope), polyhedron.coordinates, factor, threads, cones_left);
}

bool add_generating_function_of_hull(TermCollector& terms, const Description& hull, const Matrix& coordinates,
                                     int threads, std::atomic<int64_t>* cones_left) {
  Polytope polytope = reduced(hull, Subject::kPoints);
  if (polytope.kind == Polytope::kEmpty) return true;
  // The cone over the hull is pointed if some form is positive on every generator.
  Matrix positive(polytope.generators.rows(), polytope.dimension() + 2);
  for (int i = 0; i < positive.rows(); ++i) {
    positive[i][0] = -1;
    std::copy_n(polytope.generators[i], polytope.dimension() + 1, positive[i] + 1);
  }
  if (polytope.dimension() < kLeastHullDimension || !Tableau(positive).feasible()) return false;
  Matrix composed = coordinates * polytope.coordinates;
  add_image(terms, std::move(polytope), composed, 1, threads, cones_left);
  return true;
}

}  // namespace toric
