// The engine "triangulation": best where the vertices are few, however many the facets.
#include "cones/cost.h"
#include "planner/tally.h"
#include "triangulation/stream.h"

namespace toric {
namespace {

std::optional<Offer> offer(const Block& block, const Question& question) {
  const Polytope& polytope = *block.polytope;
  if (polytope.strict.rows()) return std::nullopt;
  int count = polytope.generators.rows(), size = polytope.dimension() + 1;
  auto start = [&, is_simplex = count == size]() -> std::shared_ptr<const Job> {
    auto tally = tally_for(block, question);
    auto stream = SimplexStream::of(polytope.generators, *tally);
    // To decompose the cones of one simplex is just what the cones do.
    if (is_simplex && polytope.has_rows && !question.has_one_engine && !stream->adds_root_directly(*tally))
      return nullptr;
    return stream_job(stream, tally);
  };
  double simplices = count == size ? 1 : likely_bases(count, size);
  // Vertices with long denominators make every determinant long, though the rows may be short.
  double denominator_bits = 0, degree = 0;
  for (int i = 0; i < count; ++i) {
    denominator_bits += polytope.generators[i][0].log2() / count;
    degree += std::exp2(std::min(polytope.generators[i][0].log2(), 30.0));
  }
  double length = denominator_bits * size > 62 ? 30 : 1;
  Offer plain{2e-5 + 8e-9 * length * count * size * size, simplices * 2 * length * simplex_effort(count, size), start};
  // No turn can end within a fold, so the cones of a knapsack go first.
  if (count == size && question.name == "count")
    plain.setup += fold_effort(degree, size, double(polytope.generators.largest_bits()));
  return with_weight(std::move(plain), simplices * size, size, block, question);
}

std::shared_ptr<const Job> restore(const Data& fields) {
  auto tally = tally_in(fields);
  return stream_job(SimplexStream::restored(fields, tally->dimension()), tally);
}

const Registry<Engine> enrolled({"triangulation", Engine::kGenerators, offer, restore});

}  // namespace
}  // namespace toric
