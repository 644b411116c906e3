#include "parametric/counter.h"

#include "support/interrupt.h"

namespace toric {

ParametricCounter::ParametricCounter(Family given, WeightTerms weight)
    : family(std::move(given)), complex(family), weight_(std::move(weight)) {
  if (family.is_unbounded) weight_ = {{1, std::vector<int>(family.coordinates.rows())}};
  is_plain_ = weight_.size() == 1 && weight_[0].second == std::vector<int>(weight_[0].second.size());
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

Corners ParametricCounter::corners_of(int chamber) {
  Corners corners;
  for (int vertex : complex.chamber(chamber).vertices) corners.push_back(decomposed_[vertex].get());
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
  if (!is_plain_ || !family.dimension) return exact_value(chamber, point, threads);
  if (!counts_.count(chamber)) {
    decompose({chamber}, threads);
    counts_.try_emplace(chamber, family, corners_of(chamber));
  }
  Integer count = counts_.at(chamber).count(point);
  ready_.insert(chamber);
  return weight_[0].first * count;
}

std::optional<Integer> ParametricCounter::ready_value(const Vector& parameters, int threads) {
  std::optional<Vector> point = family.lattice_point(parameters);
  if (!point) return 0;
  int chamber = complex.recall(*point);
  if (chamber < 0 || !ready_.count(chamber)) return std::nullopt;
  return value(chamber, *point, threads);
}

std::vector<Formula> ParametricCounter::formulas(const std::vector<int>& chambers, bool few_floors, int threads) {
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
  return chamber_formulas(family, weight_, tasks, few_floors, threads);
}

}  // namespace toric
