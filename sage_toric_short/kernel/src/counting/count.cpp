#include "counting/count.h"

#include <memory>

#include "cones/stream.h"
#include "counting/cone_values.h"
#include "counting/generic_form.h"
#include "polyhedra/points.h"

namespace toric {
namespace {

// A cone of index D costs D characters, most of them cheap, where decomposing it further costs many cones.
constexpr int kLargestLeafIndex = 60;

class CountAccumulator {
 public:
  CountAccumulator(const PrimeFields& primes, const Vector& form) : fields_(primes.fields), form_(form) {
    for (const PrimeField& field : fields_) {
      poll_interrupt();
      series_.emplace_back(field, int(form.size()));
      sums.emplace_back(field);
    }
  }

  void add(const Cone& cone) {
    specialized_.assign(cone, form_);
    for (size_t i = 0; i < fields_.size(); ++i) {
      if (i % 16 == 15) poll_interrupt();
      auto [top, bottom] = specialized_.constant_term(fields_[i], series_[i]);
      sums[i].add(fields_[i], top, bottom);
    }
  }

  std::vector<FractionSum> sums;

 private:
  const std::vector<PrimeField>& fields_;
  const Vector& form_;
  std::vector<ToddSeries> series_;
  SpecializedCone specialized_;
};

Integer count_by_cones(const Matrix& inequalities, const Tableau& tableau, int threads) {
  PrimeFields primes(count_bits(tableau) + 1);
  ConeStream stream(inequalities, tableau, {kLargestLeafIndex, primes.root_orders});
  for (int attempt = 0;; ++attempt) {
    Vector form = generic_form(tableau.dimension(), attempt);
    auto parts = stream.accumulate(threads, [&] { return std::make_unique<CountAccumulator>(primes, form); });
    std::vector<FractionSum> sums = parts[0]->sums;
    for (size_t part = 1; part < parts.size(); ++part) {
      for (size_t i = 0; i < sums.size(); ++i) {
        sums[i].add(primes.fields[i], parts[part]->sums[i].numerator, parts[part]->sums[i].denominator);
      }
    }
    if (auto count = reconstruct(primes, sums)) return *count;
  }
}

}  // namespace

std::optional<Integer> count_points(const Matrix& inequalities, int threads) {
  Polyhedron polyhedron{inequalities, Matrix(0, inequalities.columns())};
  auto tableau = polyhedron.make_full_dimensional();
  if (!tableau) return Integer();
  if (!tableau->bounded()) return find_point(polyhedron) ? std::nullopt : std::optional(Integer());
  if (polyhedron.dimension() <= 1) return PointSearch(polyhedron).next()->length;
  return count_by_cones(polyhedron.inequalities, *tableau, threads);
}

}  // namespace toric
