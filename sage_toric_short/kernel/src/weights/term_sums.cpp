#include "weights/term_sums.h"

#include "terms/value_at_one.h"
#include "weights/sum.h"

namespace toric {
namespace {

struct Size {
  Integer denominator = 1;  // of the coefficients
  int64_t bits = 0;         // of the answer times that
  int most_rays = 0;
};

// The exponents lie in a box. Under the order (..., M^2, M, 1), for M beyond every entry of the rays, a term's series
// has at most (the box's range + 1)^rays monomials that are no further from its numerator than the box is.
Size size_of(const TermSum& sum, const Weight& weight) {
  Size size;
  Integer largest_entry, coefficients, range;
  sum.for_each([&](const Term& term) {
    size.denominator = lcm(size.denominator, term.coefficient.denominator);
    size.most_rays = std::max(size.most_rays, int(term.rays.size()));
    coefficients += abs(term.coefficient.numerator);
    for (const Vector& ray : term.rays) {
      for (const Integer& entry : ray) largest_entry = std::max(largest_entry, abs(entry));
    }
  });
  auto [low, high] = exponent_box(sum);
  Matrix rows(2 * sum.variables(), sum.variables() + 1);
  for (int k = 0; k < sum.variables(); ++k) {
    range = range * (largest_entry + 1) + high[k] - low[k];
    rows[2 * k][0] = -low[k], rows[2 * k][k + 1] = 1;
    rows[2 * k + 1][0] = high[k], rows[2 * k + 1][k + 1] = -1;
  }
  Tableau box(rows);
  size.bits = (coefficients * size.denominator).bits() + size.most_rays * (range + 1).bits() + weight.bits(box, 1);
  return size;
}

// One thread's sums, by prime.
class TermAccumulator {
 public:
  TermAccumulator(const Weight& weight, const Weight::Source& source, const PrimeFields& primes, const Size& size)
      : sums(primes.fields.begin(), primes.fields.end()), exponentials_(source()), denominator_(size.denominator) {
    for (const PrimeField& field : primes.fields) {
      poll_interrupt();
      tables_.emplace_back(field, size.most_rays + weight.degree + 1, primes.root_orders);
    }
  }

  void add(const Term& term) {
    int rays = int(term.rays.size());
    Matrix vectors(rays + 1, int(term.exponent.size()) + 1);
    for (int j = 0; j < rays; ++j) std::copy(term.rays[j].begin(), term.rays[j].end(), vectors[j] + 1);
    vectors[rays][0] = 1;
    std::copy(term.exponent.begin(), term.exponent.end(), vectors[rays] + 1);
    exponentials_->assign(vectors);
    group_.assign_trivial(rays);
    Integer factor = term.coefficient.numerator * floor_divide(denominator_, term.coefficient.denominator);
    for (size_t i = 0; i < tables_.size(); ++i) {
      const PrimeField& field = tables_[i].field;
      FractionSum own(field);
      exponentials_->for_each(i, field.one(), field.one(), [&](const Exponential& exponential) {
        Residue bottom = series_.expand(tables_[i], group_, exponential, highest_degree(exponential));
        series_.place(nullptr, exponential.anchor);
        add_powers(field, exponential, series_, bottom, &own);
      });
      sums[i].add(field, field.multiply(own.numerator, field.from(factor)), own.denominator);
    }
  }

  std::vector<FractionSum> sums;

 private:
  std::unique_ptr<Exponentials> exponentials_;
  Integer denominator_;
  std::vector<SeriesTables> tables_;
  LeafGroup group_;
  LeafSeries series_;
};

}  // namespace

Rational weighted_value(const TermSum& sum, const Data& fields, int threads) {
  auto weight = weight_from(fields, Matrix::identity(sum.variables() + 1));
  require(weight->outputs == 1 && !weight->extra_factors, "the weight must be one polynomial");
  if (!sum.size()) return 0;
  if (!weight->degree) return value_at_one(sum) * weight->at(Vector(sum.variables() + 1))[0];
  Size size = size_of(sum, *weight);
  for (int attempt = 0;; ++attempt) {
    PrimeFields primes = primes_for_attempt(size.bits, attempt);
    Weight::Source source = weight->source(primes.fields, generic_for_attempt(*weight, attempt));
    std::vector<std::unique_ptr<TermAccumulator>> shares(threads);
    using Range = std::pair<size_t, size_t>;
    auto add = [&](int thread, Range range, const ShouldYield& should_yield) {
      auto& [begin, end] = range;
      if (!shares[thread]) shares[thread] = std::make_unique<TermAccumulator>(*weight, source, primes, size);
      do shares[thread]->add(sum[begin++]);
      while (begin < end && !should_yield());
      std::vector<Range> rest;
      if (size_t middle = (begin + end) / 2; middle > begin) rest.emplace_back(std::exchange(begin, middle), middle);
      if (begin < end) rest.push_back(range);
      return rest;
    };
    TaskPool<Range>::run({Range(0, sum.size())}, threads, Clock::time_point::max(), add);
    std::vector<FractionSum> sums(primes.fields.begin(), primes.fields.end());
    for (const auto& share : shares) {
      for (size_t i = 0; share && i < sums.size(); ++i) {
        sums[i].add(primes.fields[i], share->sums[i].numerator, share->sums[i].denominator);
      }
    }
    if (auto value = reconstruct(primes, sums)) return {*value, size.denominator};
  }
}

}  // namespace toric
