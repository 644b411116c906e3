#include "triangulation/stream.h"

#include <numeric>

#include "cones/cost.h"
#include "cones/probes.h"

namespace toric {
namespace {

constexpr int64_t kStepsAtOnce = 1 << 19;  // under a millisecond

// Far from the centre first: a generator of the first simplex is always used, so it had better be a vertex.
Matrix with_a_simplex_first(const Matrix& generators) {
  int size = generators.columns(), count = generators.rows();
  Vector sum(size), distances(count);
  for (int i = 0; i < count; ++i) add_multiple(sum.data(), 1, generators[i], size);
  for (int i = 0; i < count; ++i) {
    const Integer* point = generators[i];
    for (int k = 1; k < size; ++k) {
      Integer offset = point[k] * sum[0] - sum[k] * point[0];
      distances[i].add_product(offset, offset);
    }
    if (point[0] > 1) distances[i] = floor_divide(distances[i], point[0] * point[0]);
  }
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int i, int j) { return distances[i] > distances[j]; });
  Matrix sorted(0, size), result(0, size);
  for (int i : order) sorted.append(generators[i]);
  std::vector<int> first = independent_rows(sorted);
  for (int i : first) result.append(sorted[i]);
  for (int i = 0; i < count; ++i) {
    if (!std::binary_search(first.begin(), first.end(), i)) result.append(sorted[i]);
  }
  return result;
}

// Moves a lattice point among the generators to the origin, and then divides by what they all have in common.
Hull smallest_copy(const Matrix& generators, const Appetite& appetite) {
  int size = generators.columns();
  Hull as_it_is{generators, Vector(size - 1)}, small = as_it_is;
  Vector degrees = generators.column(0);
  if (!appetite.takes_factor(std::count(degrees.begin(), degrees.end(), 1) == generators.rows())) return as_it_is;
  if (int i = int(std::find(degrees.begin(), degrees.end(), 1) - degrees.begin()); i < generators.rows()) {
    small.origin.assign(generators[i] + 1, generators[i] + size);
  }
  small.factor = 0;
  for (int i = 0; i < generators.rows() && small.factor != 1; ++i) {
    add_multiple(small.generators[i] + 1, -degrees[i], small.origin.data(), size - 1);
    small.factor = gcd(small.factor, content(small.generators[i] + 1, size - 1));
  }
  if (small.factor == 1) return as_it_is;
  for (int i = 0; i < generators.rows(); ++i) {
    for (int k = 1; k < size; ++k) small.generators[i][k] = floor_divide(small.generators[i][k], small.factor);
  }
  return small;
}

std::shared_ptr<SimplexStream> lifted(Hull hull, Vector heights) {
  int size = hull.generators.columns(), count = hull.generators.rows();
  require(count >= size, "too few generators");
  Matrix rows(count, size + 1);
  for (int i = 0; i < count; ++i) {
    require(heights[i].sign() == (i >= size), "the heights do not fit the root");
    rows[i][0] = heights[i];
    std::copy_n(hull.generators[i], size, rows[i] + 1);
  }
  Basis root(size);
  std::iota(root.begin(), root.end(), 0);
  Tableau tableau(rows, root);
  return std::make_shared<SimplexStream>(std::move(hull), std::move(heights), tableau);
}

template <class Visit>
auto visit_tableau(const Hull& hull, const Tableau& tableau, const Visit& visit) {
  Basis points = basis_of(tableau);
  return visit(Simplex(hull, points.data(), tableau));
}

double whole_effort(const Hull& hull, const Simplex& simplex, const Appetite& appetite) {
  int64_t steps = appetite.steps(simplex);
  return simplex_effort(hull.generators.rows(), simplex.size()) +
         (steps ? steps_effort(double(steps), simplex.size()) : cones_effort(simplex, appetite));
}

}  // namespace

double cones_effort(const Simplex& simplex, const Appetite& appetite) {
  // The edges at a vertex of degree q have an index up to q^(size - 2) times that of the simplex.
  double size = simplex.size(), index_bits = simplex.index().log2();
  for (int j = 0; j < size; ++j) index_bits += simplex.generator(j)[0] > 1 ? simplex.generator(j)[0].log2() / 2 : 0;
  double cone =
      decomposition_effort(index_bits, int(size) - 1, appetite.leaves().largest_primal, appetite.cone_weight());
  return size * (cone + 1e-7 * size * size);
}

std::shared_ptr<SimplexStream> SimplexStream::of(const Matrix& generators, const Appetite& appetite) {
  // Any heights will do, since ties are broken exactly; random ones make ties rare.
  WordStream random(0);
  Vector heights(generators.rows());
  int64_t half = int64_t(1) << (ShortWalk::kHeightBits - 1);
  for (int i = generators.columns(); i < generators.rows(); ++i) heights[i] = half + int64_t(random.next() % half);
  return lifted(smallest_copy(with_a_simplex_first(generators), appetite), std::move(heights));
}

SimplexStream::SimplexStream(Hull hull, Vector heights, const Tableau& root)
    : hull_(std::move(hull)), heights_(std::move(heights)), tree_(root), short_walk_(ShortWalk::from_root(root)) {}

Data SimplexStream::fields() const {
  return Data::of("triangulation", hull_.generators, hull_.origin, hull_.factor, heights_);
}

std::shared_ptr<SimplexStream> SimplexStream::restored(const Data& fields, int dimension) {
  Hull hull{fields[1].matrix(dimension + 1), fields[2].vector(dimension), fields[3].integer()};
  require(hull.factor > 0, "the factor is not positive");
  Vector heights = fields[4].vector(hull.generators.rows());
  return lifted(std::move(hull), std::move(heights));
}

std::vector<Basis> SimplexStream::walk(const Basis& top, const std::function<bool(const Simplex&)>& visit) const {
  if (auto rest = short_walk_ ? short_walk_->walk(hull_, top, visit) : std::nullopt) return std::move(*rest);
  return tree_.walk(top, [&](const Tableau& tableau) { return visit_tableau(hull_, tableau, visit); });
}

bool SimplexStream::adds_root_directly(const Appetite& appetite) const {
  int64_t steps = 0;
  walk(tree_.root(), [&](const Simplex& simplex) { return steps = appetite.steps(simplex), false; });
  return steps > 0;
}

std::vector<Data> SimplexStream::feed(const Data& unit, const Appetite& appetite, Visitor& visitor, double& effort,
                                      const ShouldYield& should_yield) const {
  ConeSink sink(appetite, visitor, effort, should_yield);
  std::vector<Data> rest;
  // What is left of a long simplex goes back in halves, for other threads to take.
  auto add_steps = [&](const Simplex& simplex, int64_t begin, int64_t end) {
    bool going_on = true;
    for (int64_t stop; begin < end && going_on; begin = stop) {
      stop = std::min(end, begin + kStepsAtOnce);
      visitor.add(simplex, begin, stop);
      effort += steps_effort(double(stop - begin), size());
      going_on = !should_yield();
      poll_interrupt();
    }
    if (begin == end) return going_on;
    Basis basis;
    for (int j = 0; j < size(); ++j) basis.push_back(simplex.point(j));
    int64_t middle = end - begin > kStepsAtOnce ? (begin + end) / 2 : begin;
    if (middle > begin) rest.push_back(Data::of("steps", basis, begin, middle));
    rest.push_back(Data::of("steps", basis, middle, end));
    return false;
  };
  std::vector<Basis> subtrees;
  if (unit[0].word() == "basis") {
    double step = simplex_effort(hull_.generators.rows(), size());
    subtrees = walk(basis_in(unit), [&](const Simplex& simplex) {
      effort += step;
      if (int64_t steps = appetite.steps(simplex)) return add_steps(simplex, 0, steps);
      bool going_on = true;
      simplex.for_each_cone(sink.leaves().largest_dual, [&](Cone& cone) { going_on = sink.add(cone); });
      return going_on;
    });
  } else if (unit[0].word() == "steps") {
    walk(basis_in(unit), [&](const Simplex& simplex) {
      int64_t end = unit[3].number(1, simplex.index().is_small() ? simplex.index().small() : 0);
      add_steps(simplex, unit[2].number(0, end), end);
      return false;
    });
  } else {
    Cone cone = cone_in(unit, size() - 1);
    sink.add(cone);
  }
  for (Data& part : sink.rest(subtrees)) rest.push_back(std::move(part));
  return rest;
}

double SimplexStream::sample(const Data& unit, const Appetite& appetite, WordStream& random) const {
  if (unit[0].word() == "steps") return steps_effort(std::exp2((unit[3].integer() - unit[2].integer()).log2()), size());
  if (unit[0].word() != "basis") {
    Cone cone = cone_in(unit, size() - 1);
    return decomposition_effort(cone, appetite.leaves(), appetite.cone_weight(), random);
  }
  auto cost = [&](const Simplex& simplex) { return whole_effort(hull_, simplex, appetite); };
  Basis top = basis_in(unit);
  if (auto effort = short_walk_ ? short_walk_->sample(hull_, top, random, cost) : std::nullopt) return *effort;
  return tree_.sample(top, random, [&](const Tableau& tableau) { return visit_tableau(hull_, tableau, cost); });
}

std::vector<Probe> SimplexStream::probe(const std::vector<Data>& units, double effort, const Appetite& appetite,
                                        WordStream& random) const {
  auto cost = [&](const Simplex& simplex) { return whole_effort(hull_, simplex, appetite); };
  return probe_bases(tree_, units, effort, random,
                     [&](const Tableau& tableau) { return visit_tableau(hull_, tableau, cost); });
}

}  // namespace toric
