// The questions "integral", whose parameter is a weight, and "volume". The measure is that in which the lattice of the
// reduced polytope has covolume 1, and an answer is (numerator, denominator), not in lowest terms.
//
// No cone is decomposed. For a linear form l, the integral of l^M / M! is the sum over the simplicial cones at the
// vertices v, with rays r_j, of l(v)^(d + M) / (d + M)! times |det r| / prod -l(r_j). Over a simplex it is |det| times
// the complete symmetric polynomial h_M of the values at the vertices, over (d + M)!.
#include <cmath>

#include "cones/walk.h"
#include "counting/count.h"
#include "triangulation/stream.h"
#include "weights/integral_at_pole.h"
#include "weights/sum.h"
#include "weights/volume_accumulator.h"

namespace toric {
namespace {

constexpr int64_t kBasesProbed = 1000;
constexpr int kProductsPerPower = 12;  // to raise a value to a high power, and add the fraction
// Samples of a short walk are mostly too low, and would then starve a rival that has nearly finished. This makes up for
// it; measured on the cut boxes and hulls of benchmarks/. A long job's own pace replaces it.
constexpr double kCaution = 3;
constexpr double kMostSteps = (1 << 19) - 1;  // so few are never shared out
constexpr size_t kMostDeterminants = 1 << 12;

Integer power(const Integer& base, int64_t exponent) {
  if (!exponent) return 1;
  Integer root = power(base, exponent / 2);
  return exponent % 2 ? root * root * base : root * root;
}

Integer factorial(int n) {
  Integer result = 1;
  for (int k = 2; k <= n; ++k) result *= k;
  return result;
}

// For each denominator, a number that is at least that of the vertices that have it.
using Periods = std::map<Integer, int64_t>;

// Triangulate with the vertices alone. Times (d + M)!, the integral over a simplex is its determinant times an integer
// polynomial of degree M in its vertices; and each term of the determinant has one coordinate from each of d vertices.
Integer denominator_for(const Periods& periods, const Weight& weight) {
  Integer common = 1, product = 1;
  int size = weight.factors();
  for (const auto& [period, vertices] : periods) {
    poll_interrupt();
    common = lcm(common, period);
    product *= power(period, weight.extra_factors ? size : std::min<int64_t>(vertices, size));
  }
  return gcd(product, power(common, size)) * power(common, weight.degree);
}

// Times (d + M)!, by prime and output under the empty key. Under (period), how many cones have it.
class IntegralAccumulator : public Accumulator {
 public:
  IntegralAccumulator(const WeightedTally& tally, bool counts_periods)
      : tally_(tally),
        weight_(*tally.weight),
        fields_(tally.primes.fields),
        exponentials_(tally.exponentials()),
        counts_periods_(counts_periods),
        scales_(weight_.degree + 1),
        complete_(scales_) {
    for (const PrimeField& field : fields_) sums_.insert(sums_.end(), weight_.outputs, FractionSum(field));
  }

  void add(const Cone& cone) override {
    int size = weight_.factors();
    if (counts_periods_ && cone.period != 1) ++periods_[cone.period];
    find_apex(cone, point_);
    exponentials_->assign(cone, point_);
    const PrimeField* field = nullptr;
    FractionSum* sums = sums_.data();
    Residue divisor;
    Exponentials::Visit visit = [&](const Exponential& exponential) { add(*field, exponential, divisor, sums); };
    for (size_t i = 0; i < fields_.size(); ++i, sums += weight_.outputs) {
      field = &fields_[i];
      // A dual cone's rays are `index` times too long.
      Residue top = field->from(size % 2 ? -cone.sign : cone.sign), period = field->from(cone.period);
      if (cone.index != 1) {
        Residue index = field->from(cone.index);
        top = field->multiply(top, field->power(index, cone.is_primal() ? 1 + weight_.extra_factors : size - 1));
      }
      divisor = cone.period == 1 ? period : field->power(period, size + weight_.degree);
      set_scales(*field, top, period);
      exponentials_->for_each(i, field->one(), field->one(), visit);
    }
  }

  void add(const Simplex& simplex, int64_t begin, int64_t) override {
    if (begin) return;
    Integer degrees = 1;
    for (int j = 0; j < simplex.size(); ++j) degrees *= simplex.generator(j)[0];
    if (weight_.degree) return add_weighted(simplex, degrees);
    determinants_[degrees] += simplex.index();
    if (determinants_.size() > kMostDeterminants) add_determinants();
  }

  Totals totals() override {
    add_determinants();
    Totals result{{{}, tally_.residues(sums_)}};
    for (const auto& [period, cones] : periods_) result[{period}] = {cones};
    return result;
  }

 private:
  // Brings every degree over the denominator of the highest.
  void set_scales(const PrimeField& field, Residue top, Residue period) {
    scales_[weight_.degree] = top;
    for (int k = weight_.degree; k > 0; --k) {
      scales_[k - 1] = field.multiply(scales_[k], field.multiply(period, field.from(weight_.factors() + k)));
    }
  }

  // One cone's term, over the divisor.
  void add(const PrimeField field, const Exponential& exponential, Residue divisor, FractionSum* sums) {
    Residue bottom = product_of(field, exponential.factors, weight_.factors());
    if (!bottom && exponential.nudge) return add_at_pole(field, exponential, divisor, sums);
    bottom = field.multiply(bottom, divisor);
    exponential.by_output([&](int output, int begin, int end) {
      Residue top, value;
      for (int k = begin; k < end; ++k) {
        int degree = exponential.powers[k].degree;
        int step = k == begin ? weight_.factors() + degree : degree - exponential.powers[k - 1].degree;
        Residue factor = step == 1 ? exponential.anchor : field.power(exponential.anchor, step);
        value = k == begin ? factor : field.multiply(value, factor);
        top = field.add(top, field.multiply(value, field.multiply(exponential.coefficients[k], scales_[degree])));
      }
      sums[output].add(field, top, bottom);
    });
  }

  void add_at_pole(const PrimeField& field, const Exponential& exponential, Residue divisor, FractionSum* sums) {
    Residue bottom = field.multiply(pole_.expand(field, exponential, weight_.factors()), divisor);
    exponential.by_output([&](int output, int begin, int end) {
      Residue top;
      for (int k = begin; k < end; ++k) {
        int degree = exponential.powers[k].degree;
        Residue scale = field.multiply(exponential.coefficients[k], scales_[degree]);
        top = field.add(top, field.multiply(pole_.numerator(field, weight_.factors() + degree), scale));
      }
      sums[output].add(field, top, bottom);
    });
  }

  // A few high powers are quicker by the simplex's own cones.
  void add_by_vertices(const PrimeField& field, const Exponential& at_vertices, Residue divisor, FractionSum* sums) {
    int size = weight_.dimension() + 1;
    partial_.resize(2 * size);
    auto along_edges = [&](const Residue* values, int j, Residue* out) {
      for (int k = 0; k + 1 < size; ++k) out[k] = field.subtract(values[j], values[k + (k >= j)]);
      out[size - 1] = values[j];
      return out;
    };
    Exponential own = at_vertices;
    for (int j = 0; j < size; ++j) {
      own.anchor = at_vertices.slopes[j];
      own.factors = along_edges(at_vertices.slopes, j, &partial_[0]);
      if (own.nudge) own.nudge = along_edges(at_vertices.nudge, j, &partial_[size]);
      add(field, own, divisor, sums);
    }
  }

  void add_weighted(const Simplex& simplex, const Integer& degrees) {
    int size = simplex.size();
    Integer common = 1;
    for (int j = 0; j < size; ++j) common = lcm(common, simplex.generator(j)[0]);
    Matrix vertices(size + 1, size);
    for (int j = 0; j < size; ++j) {
      add_multiple(vertices[j], floor_divide(common, simplex.generator(j)[0]), simplex.generator(j), size);
    }
    exponentials_->assign(vertices);
    for (size_t i = 0; i < fields_.size(); ++i) {
      const PrimeField field = fields_[i];
      Residue period = field.from(common);
      Residue bottom = field.multiply(field.from(degrees), field.power(period, weight_.degree));
      set_scales(field, field.from(simplex.index()), period);
      exponentials_->for_each(i, field.one(), field.one(), [&](const Exponential& exponential) {
        if (highest_degree(exponential) > size + kProductsPerPower * exponential.count) {
          return add_by_vertices(field, exponential, bottom, &sums_[i * weight_.outputs]);
        }
        // By degree, and for each number of the vertices: the products of one step do not wait for each other.
        partial_.assign(size, field.one());
        complete_[0] = field.one();
        for (int k = 1, degree = highest_degree(exponential); k <= degree; ++k) {
          Residue sum;
          for (int j = 0; j < size; ++j) {
            partial_[j] = sum = field.add(sum, field.multiply(partial_[j], exponential.slopes[j]));
          }
          complete_[k] = sum;
        }
        exponential.by_output([&](int output, int begin, int end) {
          Residue top;
          for (int k = begin; k < end; ++k) {
            int degree = exponential.powers[k].degree;
            Residue scale = field.multiply(exponential.coefficients[k], scales_[degree]);
            top = field.add(top, field.multiply(complete_[degree], scale));
          }
          sums_[i * weight_.outputs + output].add(field, top, bottom);
        });
      });
    }
  }

  void add_determinants() {
    if (determinants_.empty()) return;
    Vector constants = weight_.at(Vector(weight_.dimension() + 1));
    for (const auto& [degrees, total] : determinants_) {
      poll_interrupt();
      for (size_t at = 0; at < sums_.size(); ++at) {
        const PrimeField& field = fields_[at / weight_.outputs];
        Residue top = field.multiply(field.from(total), field.from(constants[at % weight_.outputs]));
        sums_[at].add(field, top, field.from(degrees));
      }
    }
    determinants_.clear();
  }

  const WeightedTally& tally_;
  const Weight& weight_;
  const std::vector<PrimeField>& fields_;
  std::unique_ptr<Exponentials> exponentials_;
  bool counts_periods_;
  Periods periods_;
  std::map<Integer, Integer> determinants_;  // their sums, by the product of the generators' degrees
  std::vector<FractionSum> sums_;
  IntegralAtPole pole_;
  Vector point_;
  std::vector<Residue> scales_, complete_, partial_;
};

// The first bases suggest the primes. Unless the denominator is known, the walk then proves them enough, or the work is
// done again with as many as it has shown to be needed.
class IntegralTally : public WeightedTally {
 public:
  // Times (d + M)!, the answer is below 2^size_bits. A denominator of 0 is not known.
  IntegralTally(std::shared_ptr<const Weight> given, int64_t size_bits, Integer denominator, int64_t guessed_bits)
      : WeightedTally(std::move(given), size_bits + guessed_bits),
        size_bits_(size_bits),
        denominator_(std::move(denominator)) {}
  explicit IntegralTally(const Data& fields)
      : WeightedTally(fields), size_bits_(fields[6].number(0, INT32_MAX)), denominator_(fields[7].integer()) {}

  Data fields() const override {
    Data::List all = first_fields("integral");
    all.insert(all.end(), {size_bits_, denominator_});
    return all;
  }
  std::unique_ptr<Accumulator> accumulator() const override {
    auto general = std::make_unique<IntegralAccumulator>(*this, !denominator_);
    return weight->is_one() ? volume_accumulator(*this, std::move(general)) : std::move(general);
  }
  LeafIndices leaves() const override {
    LeafIndices all = LeafIndices::every_cone();
    all.multiple = primes.root_orders;
    return all;
  }
  double cone_weight() const override { return kCaution * weight->exponentials() * double(primes.fields.size()) / 6; }
  // The first step adds the simplex. Their number tells the planner its cost: 2.5 ns for each product.
  int64_t steps(const Simplex& simplex) const override {
    if (!weight->degree) return 1;
    double each = 3e-8 + 2.5e-9 * simplex.size() * std::min(weight->degree, simplex.size() + 2 * kProductsPerPower);
    double seconds = kCaution * weight->exponentials() * double(primes.fields.size()) * each;
    return int64_t(std::min(seconds / steps_effort(kMostSteps, simplex.size()), 1.0) * kMostSteps) + 1;
  }

  Data answer(const Totals& totals) const override {
    Integer denominator = proven_denominator(totals), scale = factorial(weight->width() - 1);
    if (size_bits_ + denominator.bits() > capacity()) throw StartAgain();
    Data::List fractions;
    for (const Integer& top : integers(totals, denominator)) fractions.push_back(Data::of(top, denominator * scale));
    return weight->arranged(std::move(fractions));
  }

  std::shared_ptr<const Tally> again(const Totals& totals) const override {
    auto next = std::make_shared<IntegralTally>(*this);
    next->take_next_attempt(size_bits_ + proven_denominator(totals).bits());
    return next;
  }

 private:
  int64_t table_length(const Vector& key) const override { return key.empty() ? weight->outputs : 0; }

  Integer proven_denominator(const Totals& totals) const {
    if (denominator_) return denominator_;
    Periods periods;
    for (const auto& [key, entries] : totals) {
      if (key.empty()) continue;
      require(key[0] > 0, "the totals are of another job");
      periods[key[0]] = Data(entries)[0].number(1, INT64_MAX);
    }
    return denominator_for(periods, *weight);
  }

  int64_t size_bits_;
  Integer denominator_;
};

// Of (d + M)! times the volume. The polytope is in a box, and in the simplex that bounds the slacks of one basis.
int64_t volume_bits(Tableau& polytope, const Weight& weight) {
  int size = polytope.dimension();
  Integer index = polytope.denominator(), scale = factorial(weight.width() - 1), box = scale;
  polytope.set_objective_to_tight_sum();
  Integer side = polytope.floor_of_maximum(polytope.objective_row()).value() + 1;
  Integer simplex = ceil_divide(power(side, size) * scale, factorial(size) * index);
  if (simplex.bits() < kPrimeBits / 2) return simplex.bits();
  for (int k = 0; k < size; ++k) {
    int row = polytope.coordinate_row(k);
    Integer high = polytope.floor_of_maximum(row).value();
    box *= high + polytope.floor_of_maximum(row, -1).value() + 2;
  }
  return std::min(simplex.bits(), box.bits());
}

std::shared_ptr<const Tally> tally(const Polytope& polytope, const Data& parameters) {
  require(!polytope.strict.rows(), "an integral takes the closure");
  auto weight = weight_from(parameters, polytope.coordinates);
  if (auto shorter = weight->with_poles()) weight = std::move(shorter);
  Tableau bounds(bounding_rows(polytope));
  int64_t size_bits = volume_bits(bounds, *weight) + weight->bits(bounds, 1), seen = 0, last_news = 0;
  Periods periods;
  for (const Integer& degree : polytope.has_generators() ? polytope.generators.column(0) : polytope.degrees) {
    ++periods[degree];
  }
  bool is_known = !periods.empty();
  if (!is_known) {
    BasisTree tree(*polytope.feasible);
    auto rest = tree.walk(tree.root(), [&](const Tableau& basis) {
      if (!periods[vertex_denominator(basis)]++) last_news = seen;
      return ++seen < kBasesProbed;
    });
    is_known = rest.empty();
  }
  if (is_known) {
    Integer denominator = denominator_for(periods, *weight);
    return std::make_shared<IntegralTally>(weight, size_bits, denominator, denominator.bits());
  }
  // While new denominators still turn up, a guess would be too low: the first walk is then only to find them.
  if (periods.size() > 16 && 2 * last_news > seen)
    return std::make_shared<IntegralTally>(weight, size_bits, 0, -size_bits);
  for (auto& [period, vertices] : periods) vertices = weight->factors();
  return std::make_shared<IntegralTally>(weight, size_bits, 0, 2 * denominator_for(periods, *weight).bits());
}

std::optional<Data> obvious(const Polytope& polytope, const Data& parameters) {
  require(polytope.kind == Polytope::kBounded, "only a polytope with a point has an integral");
  if (polytope.dimension()) return std::nullopt;
  auto weight = weight_from(parameters, polytope.coordinates);
  Data::List fractions;
  for (const Rational& value : weight->density({1})) fractions.push_back(Data::of(value.numerator, value.denominator));
  return weight->arranged(std::move(fractions));
}

std::shared_ptr<const Tally> restore(const Data& fields) { return std::make_shared<IntegralTally>(fields); }

Data one() { return Data::of("copies", Data(), Data()); }

// A form takes 30 to 60 ns on the cut boxes of benchmarks/, whose denominators call for a prime every two degrees.
double cone_seconds(const Polytope& polytope, const Data& parameters) {
  if (parameters[0].word() != "polynomials") return 0;
  auto polynomials = polynomials_in(parameters[2], int(parameters[1].list().size()));
  double forms = PowerForms::can_be_apart(polynomials) ? 1 : PowerForms::least_forms(polynomials, polytope.dimension());
  return 4e-8 * std::min<double>(forms, PowerForms::kMostPowers) * (1 + highest_degree(polynomials) / 2.0);
}

const Registry<QuestionKind> integral({"integral", Subject::kDilations, obvious, tally, restore, false, cone_seconds});
const Registry<QuestionKind> volume({"volume", Subject::kDilations,
                                     [](const Polytope& polytope, const Data&) { return obvious(polytope, one()); },
                                     [](const Polytope& polytope, const Data&) { return tally(polytope, one()); },
                                     restore, true});

}  // namespace
}  // namespace toric
