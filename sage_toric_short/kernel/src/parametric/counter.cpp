#include "parametric/counter.h"

#include "support/interrupt.h"

namespace toric {
namespace {

// A chamber with so few lattice points is written as the polynomial through its values: that is shorter than floors.
constexpr size_t kMostInterpolated = 4;
// They are looked for in a bounding box that costs no more than the linear programs that find it.
constexpr int kLargestBox = 256;

bool is_constant(const WeightTerms& weight) {
  return weight.size() == 1 && weight[0].second == std::vector<int>(weight[0].second.size());
}

std::vector<bool> weighed_coordinates(const Family& family, const WeightTerms& weight) {
  std::vector<bool> is_weighed(family.coordinates.rows());
  for (size_t i = 0; i < is_weighed.size() && !family.is_unbounded; ++i) {
    is_weighed[i] = std::any_of(weight.begin(), weight.end(), [&](const auto& term) { return term.second[i]; });
  }
  return is_weighed;
}

// The points (1, q) of the domain, if they are few and easily found.
std::optional<std::vector<Vector>> few_points(const Matrix& domain) {
  Tableau tableau(domain);
  std::vector<Vector> points;
  if (!tableau.feasible()) return points;
  points.push_back({1});
  for (int k = 1; k < domain.columns(); ++k) {
    Vector coordinate(domain.columns());
    coordinate[k] = 1;
    tableau.set_objective(coordinate.data());
    std::optional<Integer> high = tableau.floor_of_maximum(tableau.objective_row());
    std::optional<Integer> minus_low = high ? tableau.floor_of_maximum(tableau.objective_row(), -1) : std::nullopt;
    if (!minus_low || (*high + *minus_low + 1) * int64_t(points.size()) > kLargestBox) return std::nullopt;
    for (const Vector& point : std::exchange(points, {})) {
      for (Integer entry = -*minus_low; entry <= *high; entry += 1) points.emplace_back(point).push_back(entry);
    }
    if (points.empty()) return points;
  }
  auto is_outside = [&](const Vector& point) {
    Vector slacks = domain * point;
    return std::any_of(slacks.begin(), slacks.end(), [](const Integer& slack) { return slack.sign() < 0; });
  };
  points.erase(std::remove_if(points.begin(), points.end(), is_outside), points.end());
  if (points.size() > kMostInterpolated) return std::nullopt;
  return points;
}

}  // namespace

ParametricCounter::ParametricCounter(Family given, const WeightTerms& weight)
    : family(std::move(given)), factors(family.factors(weighed_coordinates(family, weight))), complex(family, factors) {
  split(family.is_unbounded ? WeightTerms{{1, std::vector<int>(family.coordinates.rows())}} : weight);
}

// The first factor's part takes the coefficients, and the coordinates that no factor moves. The others are monomials.
void ParametricCounter::split(const WeightTerms& weight) {
  std::vector<int> owners(family.coordinates.rows());
  for (int k = 1; k < int(factors.size()); ++k) {
    for (int i = 0; i < int(owners.size()); ++i) {
      if (leading_sign(factors[k].coordinates[i] + family.rank + 1, factors[k].dimension)) owners[i] = k;
    }
  }
  std::map<std::pair<int, std::vector<int>>, int> numbers;
  std::map<std::vector<int>, WeightTerms> firsts;
  for (const auto& [coefficient, exponents] : weight) {
    poll_interrupt();
    std::vector<std::vector<int>> own(factors.size(), std::vector<int>(owners.size()));
    for (size_t i = 0; i < owners.size(); ++i) own[owners[i]][i] = exponents[i];
    std::vector<int> others;
    for (int k = 1; k < int(factors.size()); ++k) {
      auto [place, is_new] = numbers.try_emplace({k, own[k]}, int(parts_.size()));
      if (is_new) parts_.push_back({k, {{1, own[k]}}});
      others.push_back(place->second);
    }
    firsts[others].emplace_back(coefficient, own[0]);
  }
  if (firsts.empty()) firsts[{}];
  for (auto& [others, first] : firsts) {
    products_.emplace_back(others).push_back(int(parts_.size()));
    parts_.push_back({0, std::move(first)});
  }
}

void ParametricCounter::decompose(const std::vector<int>& chambers, int threads) {
  std::vector<int> missing;
  std::vector<bool> is_listed;
  for (int chamber : chambers) {
    const std::vector<int>& vertices = complex.chamber(chamber).vertices;
    decomposed_.resize(std::max<size_t>(decomposed_.size(), vertices.back() + 1));
    is_listed.resize(decomposed_.size());
    for (int vertex : vertices) {
      if (!decomposed_[vertex] && !is_listed[vertex]) missing.push_back(vertex);
      is_listed[vertex] = true;
    }
  }
  for_each_number(missing.size(), threads, [&](int, size_t i) {
    poll_interrupt();
    decomposed_[missing[i]] = std::make_unique<DecomposedVertex>(complex.vertex(missing[i]));
  });
}

Corners ParametricCounter::corners_of(int chamber, int factor) {
  Corners corners;
  for (int vertex : complex.chamber(chamber).vertices) {
    if (complex.vertex(vertex).factor == factor) corners.push_back(decomposed_[vertex].get());
  }
  std::sort(corners.begin(), corners.end());
  return corners;
}

Matrix ParametricCounter::domain_of(int chamber) const {
  Matrix domain(0, family.rank + 1);
  for (int wall : complex.chamber(chamber).facets) {
    Vector row = complex.wall(wall);
    row[0] -= !complex.is_closed(wall);
    Integer divisor = content(row.data() + 1, family.rank);
    for (Integer& entry : row) entry = floor_divide(entry, divisor);
    domain.append(row);
  }
  return domain;
}

Integer ParametricCounter::exact_value(int chamber, int part, const Vector& point, int threads) {
  if (!sums_.count({chamber, part})) {
    const auto& [factor, weight] = parts_[part];
    Corners corners = corners_of(chamber, factor);
    ExactSums sums{corners, Expander(factors[factor], weight, corners),
                   std::vector<Expander::LeafSeries>(corners.size())};
    for_each_number(corners.size(), threads,
                    [&](int, size_t i) { sums.series[i] = sums.expander.series_of(*corners[i]); });
    sums_.emplace(std::pair(chamber, part), std::move(sums));
  }
  const ExactSums& sums = sums_.at({chamber, part});
  // The sum is an integer, so its summands may be rounded down by less than 1 in all.
  Vector summands(sums.corners.size());
  Integer guard = int64_t(summands.size()), total;
  for_each_number(summands.size(), threads, [&](int, size_t i) {
    Rational summand = sums.expander.value(*sums.corners[i], sums.series[i], point);
    summands[i] = floor_divide(summand.numerator * guard, summand.denominator);
  });
  for (const Integer& summand : summands) total += summand;
  return ceil_divide(total, guard);
}

Integer ParametricCounter::part_value(int chamber, int part, const Vector& point, int threads) {
  const auto& [factor, weight] = parts_[part];
  if (!is_constant(weight) || !family.dimension) return exact_value(chamber, part, point, threads);
  auto place = counts_.find({chamber, part});
  if (place == counts_.end()) {
    place = counts_.try_emplace({chamber, part}, factors[factor], corners_of(chamber, factor)).first;
  }
  return weight[0].first * place->second.count(point);
}

Integer ParametricCounter::value(int chamber, const Vector& point, int threads) {
  if (!ready_.count(chamber)) decompose({chamber}, threads);
  Vector values;
  for (int part = 0; part < int(parts_.size()); ++part) values.push_back(part_value(chamber, part, point, threads));
  Integer total;
  for (const std::vector<int>& parts : products_) {
    Integer product = 1;
    for (int part : parts) product *= values[part];
    total += product;
  }
  ready_.insert(chamber);
  return total;
}

std::optional<Integer> ParametricCounter::ready_value(const Vector& parameters, int threads) {
  std::optional<Vector> point = family.lattice_point(parameters);
  if (!point) return 0;
  int chamber = complex.recall(*point);
  if (chamber < 0 || !ready_.count(chamber)) return std::nullopt;
  return value(chamber, *point, threads);
}

// A chamber whose vertices are all integral keeps the polynomial that it has on its whole closure.
std::optional<Formula> ParametricCounter::from_values(int chamber, const Matrix& domain, int threads) {
  const std::vector<int>& vertices = complex.chamber(chamber).vertices;
  auto is_integral = [&](int vertex) { return complex.vertex(vertex).denominator == 1; };
  if (std::all_of(vertices.begin(), vertices.end(), is_integral)) return std::nullopt;
  std::optional<std::vector<Vector>> points = few_points(domain);
  if (!points) return std::nullopt;
  Vector values;
  for (const Vector& point : *points) values.push_back(value(chamber, point, threads));
  return interpolated(family.rank, *points, values);
}

std::optional<Formula> ParametricCounter::assembled(std::vector<std::optional<Formula>>& of_parts,
                                                    bool few_floors) const {
  if (of_parts.size() == 1) return std::move(of_parts[0]);
  int with_floors = 0;
  for (const std::optional<Formula>& formula : of_parts) {
    if (!formula) return std::nullopt;
    with_floors += formula->has_floors();
  }
  std::deque<Formula> products;
  std::vector<std::pair<Rational, const Formula*>> summands;
  for (const std::vector<int>& parts : products_) {
    std::vector<const Formula*> own;
    for (int part : parts) own.push_back(&*of_parts[part]);
    summands.emplace_back(1, &products.emplace_back(product(own)));
  }
  Formula total = products.size() == 1 ? std::move(products[0]) : combination(summands);
  return few_floors || with_floors < 2 ? std::move(total) : simplest(std::move(total));
}

std::vector<std::optional<Formula>> ParametricCounter::formulas(const std::vector<int>& chambers, bool few_floors,
                                                                int threads) {
  std::vector<std::optional<Formula>> result;
  std::vector<int> wide;
  std::vector<ChamberTask> tasks;
  for (int chamber : chambers) {
    Matrix domain = domain_of(chamber);
    if (result.emplace_back(from_values(chamber, domain, threads))) continue;
    wide.push_back(chamber);
    tasks.push_back({{}, std::move(domain)});
  }
  decompose(wide, threads);
  std::vector<std::vector<std::optional<Formula>>> of_parts(wide.size());
  for (size_t part = 0; part < parts_.size() && !wide.empty(); ++part) {
    const auto& [factor, weight] = parts_[part];
    for (size_t i = 0; i < wide.size(); ++i) tasks[i].corners = corners_of(wide[i], factor);
    auto found = chamber_formulas(factors[factor], weight, tasks, few_floors, threads);
    for (size_t i = 0; i < wide.size(); ++i) of_parts[i].push_back(std::move(found[i]));
  }
  bool is_sublattice = false;
  for (int k = 0; k < family.to_lattice.rows(); ++k) is_sublattice |= family.to_lattice[k][k] != 1;
  auto next = of_parts.begin();
  for (std::optional<Formula>& formula : result) {
    if (!formula) formula = assembled(*next++, few_floors);
    if (formula && is_sublattice) formula = formula->substituted(family.to_lattice);
  }
  return result;
}

}  // namespace toric
