// The engine "merged": variables that have equal columns, and a bound on one side, become their sum. The cones of the
// smaller polytope are then weighted by the ways to share the sums out.
#include <cmath>
#include <numeric>

#include "cones/cost.h"
#include "planner/tally.h"

namespace toric {
namespace {

constexpr double kMostIndexBits = 30;  // so that every cone stays dual

// The variable is sign (y - constant), for a y that is nonnegative or positive.
struct Side {
  int sign = 0;
  bool is_strict = false;
  const Integer* row = nullptr;
};

struct Classes {
  std::vector<Side> sides;
  std::vector<std::pair<Matrix Description::*, const Integer*>> rows;  // those that are no variable's side
  std::vector<std::vector<int>> members;

  Integer entry(size_t row, int variable) const {
    const Integer& value = rows[row].second[variable + 1];
    return sides[variable].sign < 0 ? -value : value;
  }
};

Classes classes_of(const Description& given) {
  int size = given.dimension();
  Classes result{std::vector<Side>(size), {}, {}};
  for (auto kind : {&Description::strict, &Description::inequalities, &Description::equations}) {
    const Matrix& rows = given.*kind;
    for (int i = 0; i < rows.rows(); ++i) {
      const Integer *begin = rows[i] + 1, *end = begin + size;
      const Integer* first = std::find_if(begin, end, [](const Integer& a) { return bool(a); });
      bool is_side = kind != &Description::equations && first != end && abs(*first) == 1 &&
                     !result.sides[first - begin].sign && !leading_sign(first + 1, int(end - first - 1));
      if (is_side) result.sides[first - begin] = {first->sign(), kind == &Description::strict, rows[i]};
      if (!is_side) result.rows.emplace_back(kind, rows[i]);
    }
  }
  auto precedes = [&](int a, int b) {
    const Side &x = result.sides[a], &y = result.sides[b];
    if (!x.sign || !y.sign) return x.sign || y.sign ? !x.sign : a < b;
    if (x.is_strict != y.is_strict) return y.is_strict;
    for (size_t i = 0; i < result.rows.size(); ++i) {
      if (int order = compare(result.entry(i, a), result.entry(i, b))) return order < 0;
    }
    return false;
  };
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), precedes);
  for (int k = 0; k < size; ++k) {
    if (!k || precedes(order[k - 1], order[k])) result.members.emplace_back();
    result.members.back().push_back(order[k]);
  }
  return result;
}

// The smaller polyhedron, and its weight.
std::pair<Description, Data> merged(const Classes& classes) {
  int size = int(classes.members.size());
  Description result(size);
  Matrix letters(0, size + 1);
  Data::List kinds;
  for (int c = 0; c < size; ++c) {
    const Side& side = classes.sides[classes.members[c][0]];
    Vector unit(size + 1);
    unit[c + 1] = 1;
    if (side.sign) (side.is_strict ? result.strict : result.inequalities).append(unit);
    if (classes.members[c].size() == 1) continue;
    letters.append(unit);
    kinds.push_back(Data::of(int(classes.members[c].size()), int(side.is_strict)));
  }
  for (size_t i = 0; i < classes.rows.size(); ++i) {
    Vector row{classes.rows[i].second[0]};
    for (const auto& members : classes.members) {
      row.push_back(classes.entry(i, members[0]));
      for (int k : members) row[0] -= classes.sides[k].sign ? row.back() * classes.sides[k].row[0] : 0;
    }
    (result.*classes.rows[i].first).append(row);
  }
  return {std::move(result), Data::of("copies", letters, std::move(kinds))};
}

double sum_of_largest(std::vector<double> values, size_t count) {
  std::sort(values.rbegin(), values.rend());
  return std::accumulate(values.begin(), values.begin() + std::min(count, values.size()), 0.0);
}

// Hadamard's bound on the index of a basis, by the rows and by the columns.
double index_bits(const Classes& classes) {
  std::vector<double> rows(classes.rows.size()), columns(classes.members.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    for (size_t c = 0; c < columns.size(); ++c) {
      Integer entry = classes.entry(i, classes.members[c][0]);
      double square = entry ? std::exp2(2 * std::min(entry.log2(), 100.0)) : 0;
      rows[i] += square, columns[c] += square;
    }
  }
  for (auto* lengths : {&rows, &columns}) {
    for (double& length : *lengths) length = std::log2(std::max(1.0, length)) / 2;
  }
  return std::min(sum_of_largest(rows, columns.size()), sum_of_largest(columns, rows.size()));
}

// Its fields are ("merged", "job", the fields of the cones' job), or ("merged", "answer", what needed no cones).
class MergedJob : public Job {
 public:
  explicit MergedJob(std::shared_ptr<const Job> cones) : cones_(std::move(cones)) {}
  explicit MergedJob(Data answer) : answer_(std::move(answer)) {}

  Data fields() const override {
    return cones_ ? Data::of("merged", "job", cones_->fields()) : Data::of("merged", "answer", answer_);
  }
  std::vector<Data> whole() const override { return cones_ ? cones_->whole() : std::vector<Data>(); }
  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override {
    return cones().run(std::move(units), threads, deadline);
  }
  double sample(const Data& unit, WordStream& random) const override { return cones().sample(unit, random); }
  std::vector<Probe> probe(const std::vector<Data>& units, double effort, WordStream& random) const override {
    return cones().probe(units, effort, random);
  }
  void add(Totals& sum, const Totals& part) const override {
    if (cones_) cones_->add(sum, part);
  }
  Data answer(const Totals& totals) const override { return cones_ ? cones_->answer(totals) : answer_; }
  std::shared_ptr<const Job> again(const Totals& totals) const override {
    return std::make_shared<MergedJob>(cones().again(totals));
  }

 private:
  const Job& cones() const {
    require(bool(cones_), "the job has no units");
    return *cones_;
  }

  std::shared_ptr<const Job> cones_;
  Data answer_;
};

std::shared_ptr<const Job> start(const Description& given, const Question& asked) {
  auto [description, weight] = merged(classes_of(given));
  Question question{asked.name == "count" ? "sum" : "integral", weight};
  if (asked.name == "series")
    question = {"weighted series", Data::of(weight, asked.parameters[0], asked.parameters[1])};
  Block block{{}, std::move(description), std::nullopt};
  block.polytope = reduced(block.given, kind_of(question).subject);
  if (block.polytope->kind != Polytope::kBounded) return nullptr;
  if (auto answer = kind_of(question).obvious(*block.polytope, question.parameters)) {
    return std::make_shared<MergedJob>(std::move(*answer));
  }
  auto cones = Registry<Engine>::named("cones").offer(block, question);
  auto job = cones ? cones->start() : nullptr;
  return job ? std::make_shared<MergedJob>(std::move(job)) : nullptr;
}

std::optional<Offer> offer(const Block& block, const Question& question) {
  if (question.name != "count" && question.name != "series" && question.name != "volume") return std::nullopt;
  const Description& given = block.given;
  Classes classes = classes_of(given);
  int size = int(classes.members.size()), all = given.dimension(), rows = int(classes.rows.size());
  if (size == all) return std::nullopt;
  double bits = index_bits(classes);
  if (bits > kMostIndexBits) return std::nullopt;

  // A turn cannot end within a cone. That has a choice for each letter off its walls: one for each row, and one for
  // each level of the decomposition.
  std::vector<double> copies;
  for (const auto& members : classes.members) copies.push_back(std::log2(members.size()));
  bool is_volume = question.name == "volume";
  int dimension = std::max(0, size - given.equations.rows()), levels = is_volume ? 0 : int(std::max(0.0, bits - 8) / 2);
  double choices = dimension ? std::exp2(std::min(sum_of_largest(copies, rows + levels), 100.0)) : 0;
  double term = is_volume ? 2e-8 * all : 2e-9 * all * (all + 30), setup = 2e-5 + 4e-9 * size * size * (size + rows);
  double bases = likely_bases(size + rows - given.equations.rows(), std::max(1, dimension));
  return Offer{setup + choices * term / 4, bases * std::sqrt(choices) * term, [&] { return start(given, question); }};
}

std::shared_ptr<const Job> restore(const Data& fields) {
  if (fields[1].word() == "answer") return std::make_shared<MergedJob>(fields[2]);
  return std::make_shared<MergedJob>(Registry<Engine>::named("cones").restore(fields[2]));
}

const Registry<Engine> enrolled({"merged", Engine::kGivenRows, offer, restore});

}  // namespace
}  // namespace toric
