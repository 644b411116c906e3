// The engine "recursion" for a volume: reads it off the pole at 1 of the Ehrhart series, which a few counts determine.
#include "planner/engine.h"

namespace toric {
namespace {

constexpr const char* kName = "recursion of a volume";
constexpr int64_t kMostCounts = 10000;

// Its fields are (name, the polytope's dimension, the fields of the series' job).
class LeadingCoefficient : public Job {
 public:
  LeadingCoefficient(int dimension, std::shared_ptr<const Job> series)
      : dimension_(dimension), series_(std::move(series)) {}

  Data fields() const override { return Data::of(kName, dimension_, series_->fields()); }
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
    for (int k = 2; k <= dimension_; ++k) bottom *= k;
    return Data::of(top, bottom);
  }

 private:
  int dimension_;
  std::shared_ptr<const Job> series_;
};

std::optional<Offer> offer_of(const char* engine, const Block& block, const Question& question) {
  if (question.name != "volume") return std::nullopt;
  auto offer = Registry<Engine>::named(engine).offer(block, {"series", Data::of(kMostCounts, 1)});
  if (!offer) return std::nullopt;
  offer->start = [start = offer->start, dimension = block.polytope->dimension()]() -> std::shared_ptr<const Job> {
    auto series = start();
    return series ? std::make_shared<LeadingCoefficient>(dimension, std::move(series)) : nullptr;
  };
  return offer;
}

std::optional<Offer> offer_at_once(const Block& block, const Question& question) {
  return offer_of("recursion", block, question);
}
std::optional<Offer> offer_with_vertices(const Block& block, const Question& question) {
  return offer_of("recursion with vertices", block, question);
}

std::shared_ptr<const Job> restore(const Data& fields) {
  auto series = Registry<Engine>::named("recursion").restore(fields[2]);
  return std::make_shared<LeadingCoefficient>(int(fields[1].number(1, 1 << 20)), std::move(series));
}

const Registry<Engine> at_once({kName, Engine::kGivenRows, offer_at_once, restore});
const Registry<Engine> with_vertices({"recursion of a volume with vertices", Engine::kGenerators, offer_with_vertices,
                                      restore});

}  // namespace
}  // namespace toric
