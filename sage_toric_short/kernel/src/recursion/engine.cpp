// What the recursion offers to the planner.
#include "planner/engine.h"

#include <cmath>

#include "recursion/jobs.h"
#include "recursion/order.h"
#include "recursion/periods.h"

namespace toric::recursion {
namespace {

constexpr double kPerState = 3e-9, kPerTerm = 1e-6;  // nominal seconds, for a first guess
constexpr double kSearchSeconds = 0.03;
// A second try is seldom the winner, so it claims to be so many times slower than its own preparation.
constexpr double kDoubt = 100;
constexpr int64_t kMostDenominator = 1 << 24;
constexpr int kCountPlans = 3, kSeriesPlans = 6;  // how many orders' worth of planning comes before a start

// The rows as they were given are the sparser. A hull has only those that the planner has found.
const Description& rows_of(const Block& block) { return block.given.has_rows ? block.given : *block.polytope; }

size_t count_entries(const Description& rows) {
  size_t entries = 0;
  for (const Matrix* forms : {&rows.inequalities, &rows.equations, &rows.strict}) {
    if (forms->rows()) entries += std::count_if((*forms)[0], (*forms)[forms->rows()], [](auto& a) { return bool(a); });
  }
  return entries;
}

// A guess at the seconds for the dilation by this factor, before any order is known. None if no bounds are found.
// When the first row is finished, all that share a variable with it are open. Rows of two variables share coordinates.
std::optional<double> guess_seconds(const Description& rows, double factor) {
  Matrix inequalities(0, rows.dimension() + 1);
  if (rows.strict.rows()) inequalities = rows.inequalities, inequalities.append(rows.strict);
  System system(rows.strict.rows() ? inequalities : rows.inequalities, rows.equations);
  if (!find_bounds(system, Bounds::kPropagated)) return factor > 1 ? std::optional(0.0) : std::nullopt;
  if (system.empty || system.rows.empty()) return 0;
  std::vector<int> heights(system.dimension());
  double bits = 0, count = double(system.rows.size()), parts = 0;
  size_t shortest = SIZE_MAX;
  for (const Row& row : system.rows) {
    auto [least, most] = system.reach(row);
    Integer span = std::min(row.range.high.value_or(most) - least, most - row.range.low.value_or(least));
    double size = abs(row.entries[0].coefficient) == 1 && row.entries.size() == 2 ? -1 : 0;
    bits += std::max(1.0, (abs(span) + 1).log2() + size + std::log2(factor));
    shortest = std::min(shortest, row.entries.size());
    for (const Entry& entry : row.entries) ++heights[entry.variable];
  }
  double width = shortest > 2 ? std::min(count, std::max(1.0, double(system.dimension() - rows.equations.rows()))) : 1;
  for (const Row& row : system.rows) {
    int met = 0;
    for (const Entry& entry : row.entries) met += heights[entry.variable] - 1;
    width = std::min<double>(width, std::max(met, 1));
  }
  double seconds = kPerState * system.dimension() * std::exp2(std::min(bits / count * width, 100.0));
  if (count > 1 || factor > 1) return seconds;
  for (const Entry& entry : system.rows[0].entries) parts += std::exp2(std::min(entry.coefficient.log2(), 100.0));
  return std::min(seconds, kPerTerm * system.dimension() * parts);
}

// The polytope whose dilations are those by multiples of the step. None if a denominator is too large.
std::optional<Dilatable> dilatable(const Block& block, bool by_vertices) {
  const Polytope& polytope = *block.polytope;
  const Description& rows = rows_of(block);
  Dilatable result{Matrix(0, rows.dimension() + 1), rows.strict, rows.equations, polytope.dimension(), {}};
  // A row that vanishes on the affine hull is an equation, and must stay one in the interior.
  bool may_vanish = rows.dimension() > polytope.dimension();
  Matrix on_hull = may_vanish ? rows.inequalities * polytope.coordinates : Matrix();
  for (int i = 0; i < rows.inequalities.rows(); ++i) {
    const Integer* form = may_vanish ? on_hull[i] : rows.inequalities[i];
    (leading_sign(form, polytope.dimension() + 1) ? result.inequalities : result.equations)
        .append(rows.inequalities[i]);
  }
  for (Matrix* forms : {&result.inequalities, &result.strict, &result.equations}) {
    for (int i = 0; i < forms->rows() && block.given.has_rows; ++i) (*forms)[i][0] *= polytope.step();
  }

  std::map<Integer, int> denominators;
  if (by_vertices) {
    for (int i = 0; i < polytope.generators.rows(); ++i) ++denominators[polytope.generators[i][0]];
  } else {
    Matrix closure = result.inequalities;
    closure.append(result.strict);
    auto proven = proven_denominators(closure, result.equations);
    if (!proven) return std::nullopt;
    for (const Integer& denominator : *proven) denominators[denominator] = result.dimension + 1;
  }
  for (const auto& [denominator, times] : denominators) {
    if (denominator > kMostDenominator) return std::nullopt;
    result.denominators.insert(result.denominators.end(), std::min(times, result.dimension + 1), denominator.small());
  }
  return result;
}

bool gains_by_vertices(const Block& block) {
  auto with = dilatable(block, true), without = dilatable(block, false);
  return with && (!without || poles_of(*with).degree() < poles_of(*without).degree());
}

PricedJob make_job(const Block& block, const Question& question, Preparation preparation) {
  const Description& rows = rows_of(block);
  if (question.name == "count") return count_job(rows.inequalities, rows.equations, preparation);
  auto polytope = dilatable(block, block.polytope->has_generators());
  if (!polytope) return {nullptr, INFINITY};
  return series_job(std::move(*polytope), question.parameters[0].number(0, INT64_MAX), preparation);
}

double setup_seconds(const Block& block, const Question& question) {
  const Description& rows = rows_of(block);
  return planning_seconds(rows.dimension(), count_entries(rows)) *
         (question.name == "count" ? kCountPlans : kSeriesPlans);
}

double program_seconds(const Description& rows) {
  double size = rows.dimension();
  return 2e-8 * size * size * (size + rows.inequalities.rows() + 2 * rows.equations.rows());
}

bool is_answerable(const Question& question) { return question.name == "count" || question.name == "series"; }

// Bounds by propagation, and the best of a few orders.
std::optional<Offer> offer_at_once(const Block& block, const Question& question) {
  if (!is_answerable(question)) return std::nullopt;
  double dilations = question.name == "count" ? 1 : block.polytope->dimension() / 2.0 + 2;
  auto guess = guess_seconds(rows_of(block), dilations);
  if (!guess) return std::nullopt;
  double setup = setup_seconds(block, question);
  return Offer{setup, (*guess + (dilations > 1 ? setup : 0)) * dilations, [&block, question] {
                 return make_job(block, question, {Bounds::kPropagated, 0}).job;
               }};
}

// Bounds by linear programs, and a longer search. It starts only if that more than halves the cost.
std::optional<Offer> offer_after_search(const Block& block, const Question& question) {
  if (!is_answerable(question)) return std::nullopt;
  double setup = kSearchSeconds + setup_seconds(block, question) + program_seconds(rows_of(block));
  return Offer{setup, kDoubt * setup, [&block, question]() -> std::shared_ptr<const Job> {
                 double quick = make_job(block, question, {Bounds::kPropagated, 0}).seconds;
                 PricedJob searched = make_job(block, question, {Bounds::kProgrammed, kSearchSeconds});
                 return searched.seconds < quick / 2 ? searched.job : nullptr;
               }};
}

// For what could not start from the rows as given: a hull, or a series whose period the vertices prove, or lower.
std::optional<Offer> offer_with_both_descriptions(const Block& block, const Question& question) {
  if (!is_answerable(question) || !block.polytope->has_rows) return std::nullopt;
  if (block.given.has_rows && (question.name == "count" || block.given.has_generators())) return std::nullopt;
  const Description& rows = rows_of(block);
  double setup = setup_seconds(block, question) + 4 * program_seconds(rows);
  double dilations = question.name == "count" ? 1 : block.polytope->dimension() / 2.0 + 2;
  double guess = guess_seconds(rows, dilations).value_or(0);
  return Offer{setup, (guess ? guess + setup : kDoubt * setup) * dilations,
               [&block, question]() -> std::shared_ptr<const Job> {
                 if (block.given.has_rows && !gains_by_vertices(block)) return nullptr;
                 auto job = make_job(block, question, {Bounds::kPropagated, 0}).job;
                 return job ? job : make_job(block, question, {Bounds::kProgrammed, 0}).job;
               }};
}

Registry<Engine> at_once({"recursion", Engine::kGivenRows, offer_at_once, restore});
Registry<Engine> after_search({"recursion after a search", Engine::kGivenRows, offer_after_search, restore});
Registry<Engine> with_vertices({"recursion with vertices", Engine::kGenerators, offer_with_both_descriptions, restore});

}  // namespace
}  // namespace toric::recursion
