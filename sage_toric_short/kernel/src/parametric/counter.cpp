#include "parametric/counter.h"

#include "support/interrupt.h"

namespace toric {
namespace {

bool is_constant(const WeightTerms& weight) {
  return weight.size() == 1 && weight[0].second == std::vector<int>(weight[0].second.size());
}

}  // namespace

ParametricCounter::ParametricCounter(Family given, WeightTerms weight)
    : family(std::move(given)),
      factors(family.is_unbounded || is_constant(weight) ? family.factors() : std::vector<Family>{family}),
      complex(family, factors),
      weight_(std::move(weight)) {
  if (family.is_unbounded) weight_ = {{1, std::vector<int>(family.coordinates.rows())}};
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

Integer ParametricCounter::exact_value(int chamber, const Vector& point, int threads) {
  if (!sums_.count(chamber)) {
    decompose({chamber}, threads);
    Corners corners = corners_of(chamber);
    ExactSums sums{corners, Expander(family, weight_, corners), std::vector<Expander::LeafSeries>(corners.size())};
    for_each_number(corners.size(), threads,
                    [&](int, size_t i) { sums.series[i] = sums.expander.series_of(*corners[i]); });
    sums_.emplace(chamber, std::move(sums));
    ready_.insert(chamber);
  }
  const ExactSums& sums = sums_.at(chamber);
  // The sum is an integer, so its parts may be rounded down by less than 1 in all.
  Vector parts(sums.corners.size());
  Integer guard = int64_t(parts.size()), total;
  for_each_number(parts.size(), threads, [&](int, size_t i) {
    Rational part = sums.expander.value(*sums.corners[i], sums.series[i], point);
    parts[i] = floor_divide(part.numerator * guard, part.denominator);
  });
  for (const Integer& part : parts) total += part;
  return ceil_divide(total, guard);
}

Integer ParametricCounter::value(int chamber, const Vector& point, int threads) {
  if (!is_constant(weight_) || !family.dimension) return exact_value(chamber, point, threads);
  if (!counts_.count(chamber)) {
    decompose({chamber}, threads);
    std::vector<ModularCounts> counts;
    for (int k = 0; k < int(factors.size()); ++k) counts.emplace_back(factors[k], corners_of(chamber, k));
    counts_.emplace(chamber, std::move(counts));
  }
  Integer total = weight_[0].first;
  for (ModularCounts& factor : counts_.at(chamber)) total *= factor.count(point);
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

std::vector<std::optional<Formula>> ParametricCounter::formulas(const std::vector<int>& chambers, bool few_floors,
                                                                int threads) {
  std::shared_ptr<const Monomials> monomials;
  if (factors.size() > 1) monomials = std::make_shared<Monomials>(family.rank, family.dimension);
  decompose(chambers, threads);
  std::vector<ChamberTask> tasks;
  for (int chamber : chambers) {
    tasks.push_back({corners_of(chamber), Matrix(0, family.rank + 1)});
    for (int wall : complex.chamber(chamber).facets) {
      Vector row = complex.wall(wall);
      row[0] -= !complex.is_closed(wall);
      tasks.back().domain.append(row);
    }
  }
  std::vector<std::optional<Formula>> result = chamber_formulas(factors[0], weight_, tasks, few_floors, threads);
  for (int factor = 1; factor < int(factors.size()); ++factor) {
    for (size_t i = 0; i < tasks.size(); ++i) tasks[i].corners = corners_of(chambers[i], factor);
    auto more = chamber_formulas(factors[factor], {{1, weight_[0].second}}, tasks, few_floors, threads);
    for (size_t i = 0; i < tasks.size(); ++i) {
      if (!result[i] || !more[i]) {
        result[i].reset();
        continue;
      }
      bool may_cancel = !few_floors && result[i]->has_floors() && more[i]->has_floors();
      result[i] = product(*result[i], *more[i], monomials);
      if (may_cancel) result[i] = simplest(std::move(*result[i]));
    }
  }
  return result;
}

}  // namespace toric
