// The question "sum": of a weight over the lattice points. Its parameter is the weight, and it answers with integers.
#include "weights/sum.h"

#include "counting/count.h"
#include "polyhedra/polyhedron.h"

namespace toric {
namespace {

constexpr double kLongestWait = 10;  // seconds

class SumAccumulator : public Accumulator {
 public:
  explicit SumAccumulator(const WeightedTally& tally)
      : tally_(tally), exponentials_(tally.exponentials()), tables_(tally.tables()) {
    for (const PrimeField& field : tally.primes.fields) sums_.insert(sums_.end(), outputs(), FractionSum(field));
  }

  void add(const Cone& cone) override {
    place(cone);
    for (size_t i = 0; i < tables_.size(); ++i) {
      const PrimeField& field = tables_[i].field;
      Residue scale = tables_[i].inverse(group_.order);
      exponentials_->for_each(i, scale, scale, [&](const Exponential& exponential) {
        Residue bottom = series_.expand(tables_[i], group_, exponential, highest_degree(exponential));
        if (!bottom) throw StartAgain();
        series_.place(corner_.data(), exponential.anchor);
        add_powers(field, exponential, series_, cone.sign > 0 ? bottom : field.negated(bottom), &sums_[i * outputs()]);
      });
    }
  }
  Totals totals() override { return {{{}, tally_.residues(sums_)}}; }

 private:
  size_t outputs() const { return tally_.weight->outputs; }

  // The corner is where every wall has its least value. It is a lattice point over the index.
  void place(const Cone& cone) {
    int size = cone.dimension(), order = int(cone.index.small());
    point_.resize(size + 1);
    least_values_.resize(size);
    point_[0] = order;
    for (int k = 0; k < size; ++k) point_[k + 1] = cone.origin[k] * order;
    for (int j = 0; j < size; ++j) {
      Integer least = cone.least_value(j);
      least_values_[j] = int(least.residue(order));
      for (int k = 0; k < size && least; ++k) point_[k + 1].add_product(least, cone.ray(j, k));
    }
    exponentials_->assign(cone, point_);
    for (int j = 0; j < size; ++j) least_values_[j] = (least_values_[j] + exponentials_->lifts[j]) % order;
    group_.assign(cone, exponentials_->copies, tally_.weight->factors());
    corner_.resize(group_.corner_size());
    group_.find_corner(least_values_.data(), corner_.data());
  }

  const WeightedTally& tally_;
  std::unique_ptr<Exponentials> exponentials_;
  std::vector<SeriesTables> tables_;
  std::vector<FractionSum> sums_;
  LeafGroup group_;
  LeafSeries series_;
  Vector point_;
  std::vector<int> least_values_;
  std::vector<uint8_t> corner_;
};

Data arranged(const Weight& weight, const Vector& sums) { return weight.arranged({sums.begin(), sums.end()}); }

class SumTally : public WeightedTally {
 public:
  using WeightedTally::WeightedTally;

  Data fields() const override { return first_fields("sum"); }
  std::unique_ptr<Accumulator> accumulator() const override { return std::make_unique<SumAccumulator>(*this); }
  Data answer(const Totals& totals) const override { return arranged(*weight, integers(totals)); }
  std::shared_ptr<const Tally> again(const Totals&) const override {
    auto next = std::make_shared<SumTally>(*this);
    if (auto generic = weight->without_poles()) next->weight = std::move(generic);
    next->take_next_attempt(0);
    return next;
  }

 private:
  int64_t table_length(const Vector&) const override { return weight->outputs; }
};

std::optional<Data> obvious(const Polytope& polytope, const Data& parameters) {
  if (polytope.kind != Polytope::kBounded) return Data(polytope.kind == Polytope::kEmpty ? "empty" : "infinite");
  if (polytope.dimension()) return std::nullopt;
  auto weight = weight_from(parameters, polytope.coordinates);
  return arranged(*weight, weight->at({1}));
}

std::shared_ptr<const Tally> tally(const Polytope& polytope, const Data& parameters) {
  auto weight = weight_from(parameters, polytope.coordinates);
  // Where that meets a pole, it mostly does so at the first cone.
  if (auto shorter = weight->with_poles()) weight = std::move(shorter);
  Tableau bounds(bounding_rows(polytope));
  int64_t bits = count_bits(bounds) + weight->bits(bounds, 1);
  return std::make_shared<SumTally>(std::move(weight), bits);
}

std::shared_ptr<const Tally> restore(const Data& fields) { return std::make_shared<SumTally>(fields); }

// A weight beyond the limit is to be refused soon, which only the start of a job does.
double cone_seconds(const Polytope& polytope, const Data& parameters) {
  if (parameters[0].word() != "polynomials") return 0;
  auto polynomials = polynomials_in(parameters[2], int(parameters[1].list().size()));
  if (PowerForms::least_forms(polynomials, polytope.dimension()) > PowerForms::kMostPowers) return 0;
  double bits = double((polytope.has_rows ? polytope.inequalities : polytope.generators).largest_bits());
  double primes = 1 + highest_degree(polynomials) * bits / kPrimeBits;
  return std::min(primes * cone_effort(polynomials, polytope.dimension()), kLongestWait);
}

const Registry<QuestionKind> enrolled({"sum", Subject::kPoints, obvious, tally, restore, false, cone_seconds});

}  // namespace

// Each form has a series. Measured on cut cubes and chains, with degrees from 20 to 200.
double cone_effort(const std::vector<Polynomial>& polynomials, int dimension) {
  double width = highest_degree(polynomials) + dimension;
  return PowerForms::least_forms(polynomials, dimension) * (1e-7 + 1e-8 * width + 1e-10 * width * width);
}

int highest_degree(const Exponential& exponential) {
  int degree = 0;
  for (int k = 0; k < exponential.count; ++k) degree = std::max(degree, exponential.powers[k].degree);
  return degree;
}

void add_powers(const PrimeField& field, const Exponential& exponential, const LeafSeries& series, Residue bottom,
                FractionSum* sums) {
  exponential.by_output([&](int output, int begin, int end) {
    Residue top;
    for (int k = begin; k < end; ++k) {
      top =
          field.add(top, field.multiply(exponential.coefficients[k], series.coefficient(exponential.powers[k].degree)));
    }
    sums[output].add(field, top, bottom);
  });
}

}  // namespace toric
