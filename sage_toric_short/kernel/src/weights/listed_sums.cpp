// The engine "enumeration" for a sum: adds the weight up along the runs of a polytope with few points. A unit is a
// polytope's rows, and the map from it to the whole.
#include "planner/engine.h"
#include "polyhedra/points.h"
#include "weights/power_forms.h"

namespace toric {
namespace {

constexpr const char* kName = "enumeration of a sum";
constexpr double kFirstGuess = 0.1;  // as for a count: it is sampled once the others have taken some milliseconds

// Measured on knapsacks. Most slices are near the leaves, in low dimension.
double slice_effort(const Matrix& rows) { return 2e-6 + 3e-8 * rows.rows() * rows.rows(); }

// By Newton's forward differences, so a long run costs no more than the degree.
void add_run(const Weight& weight, const Run& run, Vector& sums) {
  bool is_short = run.length <= weight.degree + 1;
  std::vector<Vector> values;
  for (int k = 0; k < (is_short ? run.length.small() : weight.degree + 1); ++k) {
    values.push_back(weight.at(run.point(k)));
    if (is_short) add_multiple(sums, 1, values.back());
  }
  Integer binomial = 1;
  for (int k = 0; k <= weight.degree && !is_short; ++k) {
    poll_interrupt();
    binomial = floor_divide(binomial * (run.length - k), k + 1);
    add_multiple(sums, binomial, values[k]);
    for (int j = weight.degree; j > k; --j) add_multiple(values[j], -1, values[j - 1]);
  }
}

class ListedSum : public Job {
 public:
  ListedSum(Matrix rows, std::shared_ptr<const Weight> weight) : rows_(std::move(rows)), weight_(std::move(weight)) {}

  Data fields() const override { return Data::of(kName, rows_, weight_->fields()); }
  std::vector<Data> whole() const override { return {Data::of(rows_, Matrix::identity(rows_.columns()))}; }

  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override {
    Slice slice;
    std::mutex mutex;
    auto list = [&](int, const Data& unit, const ShouldYield& should_yield) {
      PointSearch search(polytope_in(unit));
      Vector sums(weight_->outputs);
      // The first slice only finds the range; to hand that back whole would be no progress.
      while (!search.finished() && (search.slices() < 2 || !should_yield())) {
        if (auto run = search.next(search.slices() + 1)) add_run(*weight_, *run, sums);
      }
      std::vector<Data> rest;
      for (const Polyhedron& part : search.rest()) rest.push_back(Data::of(part.inequalities, part.coordinates));
      std::lock_guard lock(mutex);
      add(slice.totals, {{{}, sums}});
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
    require(totals.size() == 1, "the totals are of another job");
    Vector sums = Data(totals.begin()->second).vector(weight_->outputs);
    return weight_->arranged({sums.begin(), sums.end()});
  }

 private:
  double effort() const { return slice_effort(rows_) + 1e-7 * (weight_->degree + 1) * (weight_->degree + 4); }

  Polyhedron polytope_in(const Data& unit) const {
    int columns = int(unit[1][0].list().size());
    require(columns > 0 && int(unit[1].list().size()) == rows_.columns(), "malformed data");
    return {unit[0].matrix(columns), unit[1].matrix(columns)};
  }

  Matrix rows_;
  std::shared_ptr<const Weight> weight_;
};

std::optional<Offer> offer(const Block& block, const Question& question) {
  if (question.name != "sum") return std::nullopt;
  const Polytope& polytope = *block.polytope;
  // No turn ends within a long run, whose differences are of numbers that grow with the degree.
  double degree = 0;
  if (question.parameters[0].word() == "polynomials") {
    degree = highest_degree(polynomials_in(question.parameters[2], int(question.parameters[1].list().size())));
  }
  double run = 2e-8 * degree * degree * (1 + degree / 40);
  return Offer{polytope.dimension() * slice_effort(polytope.inequalities) + run, kFirstGuess, [&] {
                 auto weight = weight_from(question.parameters, polytope.coordinates);
                 return std::make_shared<ListedSum>(polytope.inequalities, weight);
               }};
}

std::shared_ptr<const Job> restore(const Data& fields) {
  int columns = int(fields[1][0].list().size());
  require(columns > 0, "malformed data");
  return std::make_shared<ListedSum>(fields[1].matrix(columns), weight_from(fields[2], Matrix::identity(columns)));
}

const Registry<Engine> enrolled({kName, Engine::kRows, offer, restore});

}  // namespace
}  // namespace toric
