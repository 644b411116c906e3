#include "counting/count.h"

#include "counting/generic_form.h"

namespace toric {
namespace {

Integer sum_or_list(const Job& job, Enumeration& enumeration, int threads) {
  std::vector<WorkUnit> units{job.stream.whole()};
  Totals totals;
  for (double seconds = 0; !units.empty();) {
    if (auto count = enumeration.take_turn(seconds)) return *count;
    double length = enumeration.next_slice(seconds);
    Slice slice = job.run(std::move(units), threads, after(length));
    add_totals(totals, slice.totals, job.primes);
    units = std::move(slice.rest);
    seconds += length;
  }
  return values_of(totals, job.primes, 1)[0];
}

}  // namespace

std::variant<Count, std::pair<Job, Enumeration>> plan_count(const Matrix& inequalities) {
  Polyhedron polyhedron{inequalities, Matrix(0, inequalities.columns())};
  auto tableau = polyhedron.make_full_dimensional();
  if (!tableau) return Count(0);
  if (!tableau->bounded()) return find_point(polyhedron) ? Count() : Count(0);
  if (polyhedron.dimension() <= 1) return Count(PointSearch(polyhedron).next()->length);
  drop_touching_rows(polyhedron.inequalities, *tableau);
  Enumeration enumeration(polyhedron, *tableau);
  PrimeFields primes(count_bits(*tableau) + 1);
  Vector form = generic_form(polyhedron.dimension(), 0);
  return std::pair(Job(std::move(polyhedron.inequalities), std::move(*tableau), std::move(primes), std::move(form), 0),
                   std::move(enumeration));
}

Count count_points(const Matrix& inequalities, int threads) {
  auto plan = plan_count(inequalities);
  if (auto* count = std::get_if<Count>(&plan)) return *count;
  auto& [job, enumeration] = std::get<1>(plan);
  for (int attempt = 1;; ++attempt) {
    try {
      return sum_or_list(job, enumeration, threads);
    } catch (const PoleMet&) {
      job.form = generic_form(int(job.form.size()), attempt);
    }
  }
}

}  // namespace toric
