#include "counting/count.h"

#include "counting/count_accumulator.h"
#include "planner/contest.h"
#include "polyhedra/points.h"

namespace toric {
namespace {

// A simplex whose generators' degrees add up to more has too long a numerator to be summed directly.
constexpr int64_t kMostDegree = 4096;

// Linear programs over many rows can cost more than the work, and then a box around the generators is bound enough.
bool has_few_rows(const Polytope& polytope) {
  return polytope.has_rows && (!polytope.has_generators() || polytope.inequalities.rows() <= 4 * polytope.dimension());
}

class CountTally : public ModularTally {
 public:
  using ModularTally::ModularTally;

  Data fields() const override { return first_fields("count"); }
  std::unique_ptr<Accumulator> accumulator() const override { return std::make_unique<CountAccumulator>(*this); }
  int64_t steps(const Simplex& simplex) const override { return direct_steps(simplex, *this, kMostDegree); }
  bool takes_factor(bool) const override { return true; }

  Data answer(const Totals& totals) const override {
    Integer count;
    for (const auto& [key, entries] : totals) {
      require(!entries.empty(), "the totals are of another job");
      std::vector<Residue> images;
      for (size_t i = 0; i < entries.size() && !key.empty(); ++i) images.push_back(primes.fields[i].from(entries[i]));
      count += key.empty() ? entries[0] : primes.reconstruct(images);
    }
    return count;
  }

  std::shared_ptr<const Tally> again(const Totals&) const override {
    auto next = std::make_shared<CountTally>(*this);
    next->take_next_form();
    return next;
  }

 private:
  int64_t table_length(int64_t) const override { return 1; }
};

std::optional<Data> obvious(const Polytope& polytope, const Data&) {
  if (polytope.kind != Polytope::kBounded) return polytope.kind == Polytope::kEmpty ? Data(0) : Data("infinite");
  if (polytope.dimension() > 1) return std::nullopt;
  auto run = PointSearch({bounding_rows(polytope), Matrix(0, polytope.dimension() + 1)}).next();
  return Data(run ? run->length : 0);
}

std::shared_ptr<const Tally> tally(const Polytope& polytope, const Data&) {
  int64_t bits = count_bits(has_few_rows(polytope) ? *polytope.feasible : Tableau(bounding_rows(polytope)));
  return std::make_shared<CountTally>(polytope.dimension(), bits);
}

std::shared_ptr<const Tally> restore(const Data& fields) { return std::make_shared<CountTally>(fields); }

const Registry<QuestionKind> enrolled({"count", Subject::kPoints, obvious, tally, restore, true});

}  // namespace

Matrix bounding_rows(const Polytope& polytope) {
  if (has_few_rows(polytope)) return polytope.inequalities;
  const Matrix& points = polytope.generators;
  Matrix rows(2 * polytope.dimension(), points.columns());
  for (int row = 0; row < rows.rows(); ++row) {
    int k = row / 2 + 1, sign = row % 2 ? -1 : 1, least = 0;
    for (int i = 1; i < points.rows(); ++i) {
      if (compare_products(points[i][k], points[least][0], points[least][k], points[i][0]) == -sign) least = i;
    }
    rows[row][0] = points[least][k] * -sign;
    rows[row][k] = points[least][0] * sign;
  }
  return rows;
}

Count count_points(Description given, int threads) {
  Integer product = 1;
  bool is_infinite = false;
  for (Block& block : independent_blocks(std::move(given), Subject::kPoints)) {
    Contest contest(std::move(block), {"count", {}});
    const Data& factor = contest.finish(threads);
    is_infinite |= !factor.is<Integer>();
    if (factor.is<Integer>() && !(product *= factor.integer())) return product;
  }
  return is_infinite ? Count() : product;
}

Count count_points(Matrix inequalities, int threads) {
  Description given(inequalities.columns() - 1);
  given.inequalities = std::move(inequalities);
  return count_points(std::move(given), threads);
}

}  // namespace toric
