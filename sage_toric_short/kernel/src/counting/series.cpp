// The question "series": the numbers of lattice points in all the dilations of a polytope.
#include <cmath>

#include "cones/stream.h"
#include "counting/count.h"
#include "counting/dilation_accumulator.h"
#include "counting/rational_series.h"
#include "polyhedra/polyhedron.h"

namespace toric {
namespace {

// What is known of the series before the work.
struct Bounds {
  Matrix rows;     // of a polytope that holds ours
  Vector degrees;  // of generators, if there are any
  int64_t most_degree;
  bool thorough;  // whether to try the other engines when one's bound on the degree is too high
  bool extreme;   // whether every degree is that of a vertex

  // A root of unity is a pole no more often than a simplex has generators whose degree its order divides.
  Poles poles(const Vector& periods) const {
    Poles result;
    std::vector<int64_t> known;
    for (const Integer& period : degrees.empty() ? periods : degrees) {
      if (period > most_degree) throw TooLong(degrees.empty() || extreme || !thorough);
      known.push_back(period.small());
    }
    result.allow(known);
    for (size_t i = 0; i < known.size() && degrees.empty(); ++i) result.allow(known[i], rows.columns());
    result.limit(rows.columns());
    if (result.degree() <= most_degree) return result;
    throw TooLong(extreme || !thorough || (degrees.empty() && result.distinct() > most_degree));
  }

  int64_t bits(const Poles& poles) const {
    Matrix dilation = rows;
    for (int i = 0; i < rows.rows(); ++i) dilation[i][0] *= poles.degree();
    return count_bits(Tableau(dilation));
  }
};

Vector periods_in(const Totals& totals) {
  Vector periods;
  for (const auto& [key, entries] : totals) periods.insert(periods.end(), key.begin(), key.end());
  return periods;
}

class SeriesTally : public ModularTally {
 public:
  SeriesTally(Bounds bounds, const Vector& periods)
      : ModularTally(bounds.rows.columns() - 1, bounds.bits(bounds.poles(periods))), bounds_(std::move(bounds)) {
    set_weight(periods);
  }
  explicit SeriesTally(const Data& fields)
      : ModularTally(fields),
        bounds_{fields[4].matrix(dimension() + 1), fields[5].vector(), fields[6].number(0, 1 << 30),
                bool(fields[7].integer()), bool(fields[8].integer())} {
    for (const Integer& degree : bounds_.degrees) require(degree > 0, "a degree is not positive");
    set_weight(bounds_.degrees);
  }

  Data fields() const override {
    Data::List all = first_fields("series");
    all.insert(all.end(),
               {bounds_.rows, bounds_.degrees, bounds_.most_degree, int(bounds_.thorough), int(bounds_.extreme)});
    return all;
  }
  std::unique_ptr<Accumulator> accumulator() const override {
    return std::make_unique<DilationAccumulator>(*this, bounds_.most_degree, length_);
  }
  double cone_weight() const override { return weight_ * ModularTally::cone_weight(); }
  int64_t steps(const Simplex& simplex) const override { return direct_steps(simplex, *this, length_); }
  bool takes_factor(bool integral) const override { return integral; }

  Data answer(const Totals& totals) const override {
    Vector periods = periods_in(totals), counts;
    Poles poles = bounds_.poles(periods);
    if (auto direct = totals.find({}); direct != totals.end()) counts = direct->second;
    counts.resize(poles.degree());
    if (bounds_.degrees.empty() && PrimeFields(bounds_.bits(poles) + 1).fields.size() > primes.fields.size()) {
      throw StartAgain();
    }
    for (int64_t n = 0; n < int64_t(counts.size()) && !periods.empty(); ++n) counts[n] += value(totals, n);
    return rational_series(std::move(counts), poles);
  }

  std::shared_ptr<const Tally> again(const Totals& totals) const override {
    auto next = std::make_shared<SeriesTally>(*this);
    next->take_next_form();
    PrimeFields needed(bounds_.bits(bounds_.poles(periods_in(totals))) + 1);
    if (needed.fields.size() > primes.fields.size()) next->primes = std::move(needed);
    return next;
  }

 private:
  int64_t table_length(int64_t period) const override { return period * (dimension() + 1); }

  // A cone is evaluated once for each residue of its period.
  void set_weight(const Vector& periods) {
    double sum = 0;
    for (const Integer& period : periods) sum += std::exp2(period.log2());
    weight_ = 1 + (periods.empty() ? 1 : sum / double(periods.size())) / 2;
    length_ = bounds_.degrees.empty() ? 0 : bounds_.poles({}).degree();
  }

  Integer value(const Totals& totals, int64_t n) const {
    std::vector<Residue> images;
    int64_t width = dimension() + 1;
    for (const PrimeField& field : primes.fields) {
      Residue at = field.from(n), total;
      for (const auto& [key, tables] : totals) {
        if (key.empty()) continue;
        int64_t period = key[0].small();
        const Integer* polynomial = &tables[(images.size() * period + n % period) * width];
        Residue value;
        for (int64_t k = width; k--;)
          value = field.cross(value, at, field.over_radix(polynomial[k].small()), field.radix());
        total = field.add(total, value);
      }
      images.push_back(total);
    }
    return primes.reconstruct(images);
  }

  Bounds bounds_;
  int64_t length_ = 0;  // how many counts determine the series, if that is known
  double weight_ = 1;
};

std::optional<Data> obvious(const Polytope& polytope, const Data&) {
  require(polytope.kind == Polytope::kBounded, "only a polytope with a point has a series");
  if (polytope.dimension()) return std::nullopt;
  Poles poles;
  poles.allow(1, 1);
  return rational_series({1}, poles);
}

std::shared_ptr<const Tally> tally(const Polytope& polytope, const Data& parameters) {
  Bounds bounds{bounding_rows(polytope), polytope.generators.column(0), parameters[0].number(0, 1 << 30),
                bool(parameters[1].integer()), polytope.has_generators() && polytope.extreme};
  if (!polytope.degrees.empty()) bounds.degrees = polytope.degrees, bounds.extreme = true;
  Vector periods = bounds.degrees;
  if (periods.empty()) {
    for (const Integer& period : some_periods(*polytope.feasible, kPeriodProbes)) periods.push_back(period);
  }
  return std::make_shared<SeriesTally>(std::move(bounds), periods);
}

std::shared_ptr<const Tally> restore(const Data& fields) { return std::make_shared<SeriesTally>(fields); }

const Registry<QuestionKind> enrolled({"series", Subject::kDilations, obvious, tally, restore, true});

}  // namespace
}  // namespace toric
