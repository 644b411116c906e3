// The engine "enumeration": counts a polytope with few points by listing their runs. A unit is a polytope's rows.
#include "planner/engine.h"
#include "polyhedra/points.h"

namespace toric {
namespace {

// Nothing is known of the tree before it is sampled. This guess has it sampled once a count takes some milliseconds.
constexpr double kFirstGuess = 0.1;

// A slice takes a linear program for each row, and among many rows these stall; measured on knapsacks and hulls.
double slice_effort(int rows, int dimension) { return 2e-6 + 6e-9 * rows * rows * (dimension + rows / 50.0); }

class Enumeration : public Job {
 public:
  explicit Enumeration(Matrix rows) : rows_(std::move(rows)) {}

  Data fields() const override { return Data::of("enumeration", rows_); }
  std::vector<Data> whole() const override { return {rows_}; }

  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override {
    Slice slice;
    std::mutex mutex;
    auto list = [&](int, const Data& unit, const ShouldYield& should_yield) {
      PointSearch search(polytope_in(unit));
      Integer count;
      // The first slice only finds the range; to hand that back whole would be no progress.
      while (!search.finished() && (search.slices() < 2 || !should_yield())) {
        if (auto run = search.next(search.slices() + 1)) count += run->length;
      }
      std::vector<Data> rest;
      for (const Polyhedron& part : search.rest()) rest.emplace_back(part.inequalities);
      std::lock_guard lock(mutex);
      add(slice.totals, {{{}, {count}}});
      slice.effort += double(search.slices()) * effort();
      return rest;
    };
    slice.rest = TaskPool<Data>::run(std::move(units), threads, deadline, list);
    return slice;
  }

  double sample(const Data& unit, WordStream& random) const override {
    return PointSearch::sample_slices(polytope_in(unit), random) * effort();
  }

  Data answer(const Totals& totals) const override {
    require(totals.size() == 1 && totals.begin()->second.size() == 1, "the totals are of another job");
    return totals.begin()->second[0];
  }

 private:
  // Most slices are near the leaves, in low dimension.
  double effort() const { return slice_effort(rows_.rows(), std::min(rows_.columns(), 5)); }

  static Polyhedron polytope_in(const Data& unit) {
    int columns = int(unit[0].list().size());
    require(columns > 0, "malformed data");
    return {unit.matrix(columns), Matrix(0, columns)};
  }

  Matrix rows_;
};

std::optional<Offer> offer(const Block& block, const Question& question) {
  if (question.name != "count") return std::nullopt;
  const Matrix& rows = block.polytope->inequalities;
  int dimension = rows.columns() - 1;
  return Offer{dimension * slice_effort(rows.rows(), dimension), kFirstGuess,
               [&] { return std::make_shared<Enumeration>(rows); }};
}

std::shared_ptr<const Job> restore(const Data& fields) {
  return std::make_shared<Enumeration>(fields[1].matrix(int(fields[1][0].list().size())));
}

const Registry<Engine> enrolled({"enumeration", Engine::kRows, offer, restore});

}  // namespace
}  // namespace toric
