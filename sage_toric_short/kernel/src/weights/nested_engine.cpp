// The engine "nested": for weights of high degree on polytopes with few facets and small normals. A unit is a prime.
#include "counting/count.h"
#include "planner/engine.h"
#include "polyhedra/polyhedron.h"
#include "weights/nested_sum.h"
#include "weights/sum.h"

namespace toric {
namespace {

constexpr const char* kName = "nested";
// Below this degree the cones take little longer than the plan; and in more dimensions the polynomials are too large.
constexpr int kLeastDegree = 8, kMostDimension = 10;

// Its fields are (name, inequalities, weight, primes). The plan decides no residue, so it is made afresh.
class NestedJob : public Job {
 public:
  NestedJob(Matrix rows, std::shared_ptr<const Weight> weight, NestedSum sum, PrimeFields primes)
      : rows_(std::move(rows)), weight_(std::move(weight)), sum_(std::move(sum)), primes_(std::move(primes)) {}

  Data fields() const override { return Data::of(kName, rows_, weight_->fields(), moduli_of(primes_)); }
  std::vector<Data> whole() const override {
    std::vector<Data> units;
    for (int i = 0; i < int(primes_.fields.size()); ++i) units.push_back(Data::of(i));
    return units;
  }

  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override {
    Slice slice;
    std::mutex mutex;
    auto evaluate = [&](int, const Data& unit, const ShouldYield& should_yield) {
      int64_t number = unit[0].number(0, int64_t(primes_.fields.size()) - 1);
      const PrimeField& field = primes_.fields[number];
      Vector residues;
      for (Residue value : sum_.values(field)) residues.push_back(int64_t(field.lift(value)));
      should_yield();  // the pool learns of the deadline only so
      std::lock_guard lock(mutex);
      slice.totals[{number}] = std::move(residues);
      slice.effort += sum_.effort();
      return std::vector<Data>();
    };
    slice.rest = TaskPool<Data>::run(std::move(units), threads, deadline, evaluate);
    return slice;
  }

  double sample(const Data&, WordStream&) const override { return sum_.effort(); }
  std::optional<Forecast> forecast(const std::vector<Data>& units) const override {
    return Forecast{double(units.size()) * sum_.effort(), sum_.effort()};
  }

  Data answer(const Totals& totals) const override {
    require(totals.size() == primes_.fields.size(), "the totals are of another job");
    std::vector<std::vector<Residue>> images(weight_->outputs);
    auto field = primes_.fields.begin();
    for (const auto& [number, entries] : totals) {
      require(entries.size() == images.size(), "the totals are of another job");
      for (size_t output = 0; output < images.size(); ++output) images[output].push_back(field->from(entries[output]));
      ++field;
    }
    Data::List sums;
    for (const auto& own : images) sums.push_back(primes_.reconstruct(own));
    return weight_->arranged(std::move(sums));
  }

 private:
  Matrix rows_;
  std::shared_ptr<const Weight> weight_;
  NestedSum sum_;
  PrimeFields primes_;
};

std::shared_ptr<const Job> start(const Polytope& polytope, const Question& question) {
  auto weight = weight_from(question.parameters, polytope.coordinates);
  auto polynomials = polynomials_in(question.parameters[2], weight->letters.rows());
  auto sum = NestedSum::of(polytope.inequalities, weight->letters, polynomials);
  if (!sum) return nullptr;
  int dimension = polytope.dimension(), cones = dimension + sum->parts();
  if (!question.has_one_engine && sum->effort() > cones * cone_effort(polynomials, dimension)) return nullptr;
  Tableau bounds = *polytope.feasible;
  PrimeFields primes = primes_for_attempt(count_bits(bounds) + weight->bits(bounds, 1), 0);
  return std::make_shared<NestedJob>(polytope.inequalities, std::move(weight), std::move(*sum), std::move(primes));
}

// One cone can take longer than all of this work, so it claims the first turn, and then starts only if it is cheaper.
std::optional<Offer> offer(const Block& block, const Question& question) {
  if (question.name != "sum" || question.parameters[0].word() != "polynomials") return std::nullopt;
  const Polytope& polytope = *block.polytope;
  if (!question.has_one_engine) {
    if (polytope.dimension() > kMostDimension || polytope.inequalities.rows() > 6 * polytope.dimension())
      return std::nullopt;
    int letters = int(question.parameters[1].list().size());
    if (highest_degree(polynomials_in(question.parameters[2], letters)) < kLeastDegree) return std::nullopt;
  }
  return Offer{0, 0, [&] { return start(polytope, question); }};
}

std::shared_ptr<const Job> restore(const Data& fields) {
  int columns = int(fields[1][0].list().size());
  require(columns > 1 && fields[2][0].word() == "polynomials", "malformed data");
  Matrix rows = fields[1].matrix(columns);
  auto weight = weight_from(fields[2], Matrix::identity(columns));
  auto sum = NestedSum::of(rows, weight->letters, polynomials_in(fields[2][2], weight->letters.rows()));
  require(sum.has_value(), "the sum cannot be nested");
  return std::make_shared<NestedJob>(std::move(rows), std::move(weight), std::move(*sum), primes_in(fields[3]));
}

const Registry<Engine> enrolled({kName, Engine::kRows, offer, restore, "cones, triangulation"});

}  // namespace
}  // namespace toric
