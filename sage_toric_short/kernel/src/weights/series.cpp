// The question "weighted series": the sums of a weight over all the dilations of a polytope. Its parameters are
// (weight, most_degree, thorough), and it answers as "series" does, for each output.
//
// As for a count, a vertex of denominator q gives one polynomial in n for each residue modulo q.
#include <cmath>

#include "cones/stream.h"
#include "counting/count.h"
#include "counting/rational_series.h"
#include "polyhedra/polyhedron.h"
#include "weights/sum.h"

namespace toric {
namespace {

// The first vertices suggest the primes. All the vertices then prove them enough, or the work is done again.
constexpr int64_t kBasesProbed = 2000;

// In a prime's table, entry (residue * outputs + output) * width + k is the coefficient of n^k.
class SeriesAccumulator : public Accumulator {
 public:
  SeriesAccumulator(const WeightedTally& tally, int64_t most_residues, bool is_certain)
      : weight_(*tally.weight),
        exponentials_(tally.exponentials()),
        tables_(tally.tables()),
        residues_left_(most_residues),
        is_certain_(is_certain),
        scales_(weight_.width()),
        laurent_(scales_),
        sum_(scales_) {}

  void add(const Cone& cone) override {
    auto& polynomials = polynomials_for(cone.period);
    int64_t period = cone.period.small();
    place(cone);
    for (size_t i = 0; i < tables_.size(); ++i) {
      Residue per_period = tables_[i].inverse(period);
      exponentials_->for_each(i, tables_[i].inverse(group_.order), per_period, [&](const Exponential& exponential) {
        add(tables_[i], exponential, cone.sign, period, per_period, polynomials[i].data());
      });
    }
  }

  Totals totals() override {
    Totals result;
    for (const auto& [period, polynomials] : polynomials_) {
      Vector& entries = result[{period}];
      for (size_t i = 0; i < tables_.size(); ++i) {
        const PrimeField& field = tables_[i].field;
        for (size_t k = 0; k < polynomials[i].size(); ++k) {
          Residue factor = tables_[i].inverse_factorials[k % weight_.width()];
          entries.push_back(int64_t(field.lift(field.multiply(polynomials[i][k], factor))));
        }
      }
    }
    return result;
  }

 private:
  std::vector<std::vector<Residue>>& polynomials_for(const Integer& period) {
    if (!period.is_small()) throw TooLong(is_certain_);
    auto& polynomials = polynomials_[period.small()];
    if (polynomials.empty()) {
      if ((residues_left_ -= period.small()) < 0) throw TooLong(is_certain_);
      polynomials.assign(tables_.size(), std::vector<Residue>(period.small() * weight_.outputs * weight_.width()));
    }
    return polynomials;
  }

  // For each residue: the corner, and the gaps from the dilated apex up to the walls' least values, times the period.
  void place(const Cone& cone) {
    int size = cone.dimension(), order = int(cone.index.small());
    int64_t period = cone.period.small();
    find_apex(cone, point_);
    exponentials_->assign(cone, point_);
    group_.assign(cone, exponentials_->copies, weight_.factors());
    gaps_.resize(period * size);
    least_values_.resize(period * size);
    corners_.resize(period * group_.corner_size());
    for (int j = 0; j < size; ++j) {
      Integer height = floor_divide(cone.heights[j] * period, cone.height_denominator);
      int64_t whole = floor_divide(height, period).residue(order), fraction = height.residue(period);
      int64_t open = cone.is_open(j), gap = open * period, least = open + exponentials_->lifts[j];
      for (int64_t residue = 0; residue < period; ++residue) {
        gaps_[residue * size + j] = uint32_t(gap);
        least_values_[residue * size + j] = int(least %= order);
        bool carry = gap < fraction + open;
        gap += carry * period - fraction;
        least += whole + carry;
      }
    }
    for (int64_t residue = 0; residue < period; ++residue) {
      group_.find_corner(&least_values_[residue * size], &corners_[residue * group_.corner_size()]);
    }
  }

  void add(SeriesTables& tables, const Exponential& exponential, int sign, int64_t period, Residue per_period,
           Residue* polynomials) {
    const PrimeField field = tables.field;
    int size = weight_.dimension(), factors = weight_.factors(), degree = highest_degree(exponential);
    Residue bottom = series_.expand(tables, group_, exponential, degree);
    if (!bottom) throw StartAgain();
    scales_[0] = field.inverse(sign > 0 ? bottom : field.negated(bottom));
    bool is_single = exponential.count == 1;
    if (is_single) scales_[0] = field.multiply(scales_[0], exponential.coefficients[0]);
    for (int k = 1; k <= factors + degree; ++k) scales_[k] = field.multiply(scales_[k - 1], exponential.anchor);
    Residue for_gaps = field.multiply(per_period, field.radix());

    for (int64_t residue = 0; residue < period; ++residue) {
      if (residue % 16 == 15) poll_interrupt();
      Products gaps;
      for (int j = 0; j < size; ++j) gaps.add_small(exponential.slopes[j], gaps_[residue * size + j]);
      Residue slope = field.multiply(field.reduce(gaps), for_gaps);
      series_.place(&corners_[residue * group_.corner_size()], slope);
      for (int k = 0; k <= factors + degree; ++k) laurent_[k] = series_.coefficient(degree - k);
      exponential.by_output([&](int output, int begin, int end) {
        int length = factors + exponential.powers[end - 1].degree + 1;
        if (!is_single) std::fill_n(sum_.begin(), length, Residue());
        for (int i = begin; i < end && !is_single; ++i) {
          int own = exponential.powers[i].degree;
          for (int k = 0; k <= factors + own; ++k) {
            sum_[k] = field.add(sum_[k], field.multiply(exponential.coefficients[i], laurent_[degree - own + k]));
          }
        }
        const Residue* sum = is_single ? laurent_.data() : sum_.data();
        Residue* polynomial = polynomials + (residue * weight_.outputs + output) * weight_.width();
        for (int k = 0; k < length; ++k) polynomial[k] = field.add(polynomial[k], field.multiply(sum[k], scales_[k]));
      });
    }
  }

  const Weight& weight_;
  std::unique_ptr<Exponentials> exponentials_;
  std::vector<SeriesTables> tables_;
  int64_t residues_left_;
  bool is_certain_;
  // By period and prime; with n^k / k! in place of n^k.
  std::map<int64_t, std::vector<std::vector<Residue>>> polynomials_;
  LeafGroup group_;
  LeafSeries series_;
  Vector point_;
  std::vector<int> least_values_;
  std::vector<uint8_t> corners_;
  std::vector<uint32_t> gaps_;
  std::vector<Residue> scales_, laurent_, sum_;
};

// What is known of the series before the work.
struct Bounds {
  Matrix rows;  // of a polytope that holds ours
  int64_t most_degree;
  bool is_certain;     // whether too long a period is the last word
  bool thorough;       // whether to try the other engines when the bound on the degree is too high
  int64_t open_walls;  // the value at n = 0 is the weight of the origin, at most 2^open_walls times

  Poles poles(const Weight& weight, const std::set<Integer>& periods) const {
    Poles result;
    for (const Integer& period : periods) {
      if (period > most_degree) throw TooLong(is_certain);
      result.allow(period.small(), weight.width());
    }
    if (result.degree() > most_degree) throw TooLong(!thorough || (is_certain && result.distinct() > most_degree));
    return result;
  }

  int64_t bits(const Weight& weight, const std::set<Integer>& periods) const {
    int64_t last = std::max<int64_t>(1, poles(weight, periods).degree());
    Matrix dilation = rows;
    for (int i = 0; i < rows.rows(); ++i) dilation[i][0] *= last;
    Tableau polytope(rows);
    return std::max(count_bits(Tableau(dilation)), open_walls) + weight.bits(polytope, last);
  }
};

std::set<Integer> periods_in(const Totals& totals) {
  std::set<Integer> periods;
  for (const auto& [key, entries] : totals) periods.insert(key[0]);
  return periods;
}

class SeriesTally : public WeightedTally {
 public:
  SeriesTally(const std::shared_ptr<const Weight>& given, Bounds bounds, const std::set<Integer>& periods)
      : WeightedTally(given, bounds.bits(*given, periods)), bounds_(std::move(bounds)) {
    for (const Integer& period : periods) mean_period_ += double(period.small()) / double(periods.size());
  }
  explicit SeriesTally(const Data& fields)
      : WeightedTally(fields),
        bounds_{fields[6].matrix(dimension() + 1), fields[7].number(0, 1 << 30), bool(fields[8].integer()),
                bool(fields[9].integer()), fields[10].number(0, 1 << 30)},
        mean_period_(double(fields[11].number(0, 1 << 30))) {
    Tableau polytope(bounds_.rows);
    require(polytope.feasible() && polytope.bounded(), "the inequalities bound no polytope");
  }

  Data fields() const override {
    Data::List all = first_fields("weighted series");
    all.insert(all.end(), {bounds_.rows, bounds_.most_degree, int(bounds_.is_certain), int(bounds_.thorough),
                           bounds_.open_walls, int64_t(mean_period_)});
    return all;
  }
  std::unique_ptr<Accumulator> accumulator() const override {
    return std::make_unique<SeriesAccumulator>(*this, bounds_.most_degree, bounds_.is_certain);
  }
  double cone_weight() const override { return (1 + mean_period_ / 2) * WeightedTally::cone_weight(); }

  Data answer(const Totals& totals) const override {
    Poles poles = bounds_.poles(*weight, periods_in(totals));
    if (bounds_.bits(*weight, periods_in(totals)) > capacity()) throw StartAgain();
    Data::List series;
    for (int output = 0; output < weight->outputs; ++output) {
      Vector sums(poles.degree());
      for (int64_t n = 0; n < int64_t(sums.size()); ++n) sums[n] = value(totals, output, n);
      series.push_back(rational_series(std::move(sums), poles));
    }
    return weight->arranged(std::move(series));
  }

  std::shared_ptr<const Tally> again(const Totals& totals) const override {
    auto next = std::make_shared<SeriesTally>(*this);
    next->take_next_attempt(bounds_.bits(*weight, periods_in(totals)));
    return next;
  }

 private:
  int64_t table_length(const Vector& key) const override {
    return Data(key)[0].number(1, 1 << 30) * weight->outputs * weight->width();
  }

  Integer value(const Totals& totals, int output, int64_t n) const {
    std::vector<Residue> images;
    int64_t width = weight->width();
    for (const PrimeField& field : primes.fields) {
      Residue at = field.from(n), total;
      for (const auto& [key, tables] : totals) {
        int64_t period = key[0].small();
        const Integer* polynomial = &tables[((images.size() * period + n % period) * weight->outputs + output) * width];
        Residue value;
        for (int64_t k = width; k--;)
          value = field.add(field.multiply(value, at), field.over_radix(polynomial[k].small()));
        total = field.add(total, value);
      }
      images.push_back(field.multiply(total, field.radix()));
    }
    return primes.reconstruct(images);
  }

  Bounds bounds_;
  double mean_period_ = 0;
};

std::optional<Data> obvious(const Polytope& polytope, const Data& parameters) {
  require(polytope.kind == Polytope::kBounded, "only a polytope with a point has a series");
  if (polytope.dimension()) return std::nullopt;
  auto weight = weight_from(parameters[0], polytope.coordinates);
  Matrix sums(0, weight->outputs);
  for (int n = 0; n < weight->width(); ++n) sums.append(weight->at({n}));
  Poles poles;
  poles.allow(1, weight->width());
  Data::List series;
  for (int output = 0; output < weight->outputs; ++output)
    series.push_back(rational_series(sums.column(output), poles));
  return weight->arranged(std::move(series));
}

std::shared_ptr<const Tally> tally(const Polytope& polytope, const Data& parameters) {
  bool thorough = bool(parameters[2].integer()), are_vertices = polytope.extreme || !polytope.has_generators();
  Bounds bounds{bounding_rows(polytope), parameters[1].number(0, 1 << 30), are_vertices || !thorough, thorough,
                polytope.strict.rows()};
  Vector degrees = polytope.generators.column(0);
  std::set<Integer> periods(degrees.begin(), degrees.end());
  if (periods.empty()) periods = some_periods(*polytope.feasible, kBasesProbed);
  return std::make_shared<SeriesTally>(weight_from(parameters[0], polytope.coordinates), std::move(bounds), periods);
}

std::shared_ptr<const Tally> restore(const Data& fields) { return std::make_shared<SeriesTally>(fields); }

const Registry<QuestionKind> enrolled({"weighted series", Subject::kDilations, obvious, tally, restore});

}  // namespace
}  // namespace toric
