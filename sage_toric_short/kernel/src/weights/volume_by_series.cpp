// The engine "recursion" for a volume: reads it off the pole at 1 of the Ehrhart series, which a few counts determine.
#include "planner/engine.h"

namespace toric {
namespace {

constexpr const char* kName = "recursion of a volume";
constexpr int64_t kMostCounts = 10000;

// Its fields are (name, the polytope's dimension, the fields of the series' job, a fraction): the polytope is that many
// times the one whose series is found.
class LeadingCoefficient : public Job {
 public:
  LeadingCoefficient(int dimension, std::shared_ptr<const Job> series, Vector factor)
      : dimension_(dimension), series_(std::move(series)), factor_(std::move(factor)) {}

  Data fields() const override { return Data::of(kName, dimension_, series_->fields(), factor_); }
  std::vector<Data> whole() const override { return series_->whole(); }
  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override {
    return series_->run(std::move(units), threads, deadline);
  }
  double sample(const Data& unit, WordStream& random) const override { return series_->sample(unit, random); }
  std::optional<Forecast> forecast(const std::vector<Data>& units) const override { return series_->forecast(units); }
  void add(Totals& sum, const Totals& part) const override { series_->add(sum, part); }

  // Near 1 the series is dimension! volume / (1 - t)^(dimension + 1), and 1 - t^k is k (1 - t).
  Data answer(const Totals& totals) const override {
    Data series = series_->answer(totals);
    Integer top, bottom = 1;
    int64_t order = 0;
    for (const Integer& coefficient : series[0].vector()) top += coefficient;
    for (const Data& binomial : series[1].list()) {
      int64_t exponent = binomial[1].integer().small();
      for (int64_t k = std::abs(exponent); k; --k) (exponent > 0 ? bottom : top) *= binomial[0].integer();
      order += exponent;
    }
    require(order == dimension_ + 1, "the series is of another dimension");
    for (int k = 1; k <= dimension_; ++k) top *= factor_[0], bottom *= factor_[1] * k;
    return Data::of(top, bottom);
  }

 private:
  int dimension_;
  std::shared_ptr<const Job> series_;
  Vector factor_;
};

std::optional<Offer> offer_of(const char* engine, const Block& block, const Vector& factor) {
  auto offer = Registry<Engine>::named(engine).offer(block, {"series", Data::of(kMostCounts, 1)});
  if (!offer) return std::nullopt;
  offer->start = [start = offer->start, factor,
                  dimension = block.polytope->dimension()]() -> std::shared_ptr<const Job> {
    auto series = start();
    return series ? std::make_shared<LeadingCoefficient>(dimension, std::move(series), factor) : nullptr;
  };
  return offer;
}

constexpr Matrix Description::*kRows[] = {&Description::inequalities, &Description::equations};

Description shrunk(Description given, const Integer& factor) {
  for (auto kind : kRows) {
    for (int i = 0; i < (given.*kind).rows(); ++i) (given.*kind)[i][0] = floor_divide((given.*kind)[i][0], factor);
  }
  Matrix generators = std::exchange(given.generators, Matrix(0, given.dimension() + 1));
  for (int i = 0; i < generators.rows(); ++i) {
    generators[i][0] *= factor;
    given.generators.append(primitive(generators.row(i)));
  }
  return given;
}

// The counts cost a power of the constants, so their common factor is taken out.
std::optional<Offer> offer_at_once(const Block& block, const Question& question) {
  if (question.name != "volume") return std::nullopt;
  Integer factor;
  for (auto kind : kRows) {
    for (const Integer& constant : (block.given.*kind).column(0)) factor = gcd(factor, constant);
  }
  if (factor <= 1) return offer_of("recursion", block, {1, 1});
  // For a guess the old presolve will do.
  auto small = std::make_shared<Block>(Block{{}, shrunk(block.given, factor), block.polytope});
  auto offer = offer_of("recursion", *small, {1, 1});
  if (!offer) return std::nullopt;
  offer->start = [small, factor, step = block.polytope->step()] {
    small->polytope = reduced(small->given, Subject::kDilations);
    auto own = offer_of("recursion", *small, {factor * step, small->polytope->step()});
    return own ? own->start() : nullptr;
  };
  return offer;
}
std::optional<Offer> offer_with_vertices(const Block& block, const Question& question) {
  return question.name == "volume" ? offer_of("recursion with vertices", block, {1, 1}) : std::nullopt;
}

std::shared_ptr<const Job> restore(const Data& fields) {
  auto series = Registry<Engine>::named("recursion").restore(fields[2]);
  return std::make_shared<LeadingCoefficient>(int(fields[1].number(1, 1 << 20)), std::move(series),
                                              fields[3].vector(2));
}

const Registry<Engine> at_once({kName, Engine::kGivenRows, offer_at_once, restore});
const Registry<Engine> with_vertices({"recursion of a volume with vertices", Engine::kGenerators, offer_with_vertices,
                                      restore});

}  // namespace
}  // namespace toric
