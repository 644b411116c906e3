// The engine "cones": best where the facets are few, however large the right-hand sides.
#include "cones/cost.h"
#include "cones/stream.h"
#include "planner/tally.h"
#include "polyhedra/polyhedron.h"

namespace toric {
namespace {

std::shared_ptr<const Job> start(const Block& block, const Question& question) {
  const Polytope& polytope = *block.polytope;
  auto tally = tally_for(block, question);
  Matrix rows = polytope.inequalities;
  Tableau feasible = *polytope.feasible;
  if (!polytope.irredundant) drop_touching_rows(rows, feasible);
  if (polytope.strict.rows()) return stream_job(ConeStream::half_open(std::move(rows), polytope.strict), tally);
  return stream_job(std::make_shared<ConeStream>(std::move(rows), std::move(feasible)), tally);
}

std::optional<Offer> offer(const Block& block, const Question& question) {
  const Polytope& polytope = *block.polytope;
  int rows = polytope.inequalities.rows(), dimension = polytope.dimension();
  double pivot = basis_effort(rows, dimension);
  double cone = decomposition_effort(polytope.feasible->denominator().log2(), dimension, RowGroup::kLargestIndex, 2);
  // To find the facets takes a linear program for each row, and degenerate ones stall.
  double setup = pivot * (polytope.irredundant ? dimension : rows * (1 + rows / (4.0 * dimension)));
  // With many rows the first sample is deep, and no turn ends within it. A pivot beyond one word costs 8 times more.
  if (rows > 16 * dimension)
    setup = (setup + pivot * rows / 2) * (polytope.feasible->denominator().bits() > 24 ? 8 : 1);
  // Without the vertices, a series first walks over some bases for their denominators.
  if (kind_of(question).subject == Subject::kDilations && !polytope.has_generators()) {
    setup += 2 * pivot * std::min<double>(kPeriodProbes, likely_bases(rows, dimension));
  }
  Offer plain{setup, likely_bases(rows, dimension) * (pivot + cone), [&] { return start(block, question); }};
  return with_weight(std::move(plain), likely_bases(rows, dimension), 1, block, question);
}

std::shared_ptr<const Job> restore(const Data& fields) {
  auto tally = tally_in(fields);
  return stream_job(ConeStream::restored(fields, tally->dimension()), tally);
}

const Registry<Engine> enrolled({"cones", Engine::kRows, offer, restore});

}  // namespace
}  // namespace toric
