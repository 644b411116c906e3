#include "counting/count.h"

#include "counting/generic_form.h"
#include "polyhedra/points.h"

namespace toric {

std::variant<Count, Job> plan_count(const Matrix& inequalities) {
  Polyhedron polyhedron{inequalities, Matrix(0, inequalities.columns())};
  auto tableau = polyhedron.make_full_dimensional();
  if (!tableau) return Count(0);
  if (!tableau->bounded()) return find_point(polyhedron) ? Count() : Count(0);
  if (polyhedron.dimension() <= 1) return Count(PointSearch(polyhedron).next()->length);
  PrimeFields primes(count_bits(*tableau) + 1);
  Vector form = generic_form(polyhedron.dimension(), 0);
  return Job(std::move(polyhedron.inequalities), std::move(*tableau), std::move(primes), std::move(form), 0);
}

Count count_points(const Matrix& inequalities, int threads) {
  auto plan = plan_count(inequalities);
  if (auto* count = std::get_if<Count>(&plan)) return *count;
  Job& job = std::get<Job>(plan);
  for (int attempt = 1;; ++attempt) {
    try {
      return values_of(job.run({job.stream.whole()}, threads, Clock::time_point::max()).totals, job.primes, 1)[0];
    } catch (const PoleMet&) {
      job.form = generic_form(int(job.form.size()), attempt);
    }
  }
}

}  // namespace toric
