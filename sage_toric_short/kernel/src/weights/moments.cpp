// The engine "recursion" for a sum: writes it as a combination of counts.
//
// Let s be the slack of a variable's bound. Then binomial(s, k) is the number of ways to write s - k as a sum of k + 1
// slacks. So the sum of a product of such binomials is a count with some columns repeated, and with no further row.
#include <set>

#include "planner/engine.h"
#include "support/interrupt.h"
#include "weights/power_forms.h"

namespace toric {
namespace {

constexpr const char* kName = "recursion of a sum";
constexpr double kMostCounts = 2000;  // each is planned before the start, which must not hold up the other engines

// The letter is constant + slope * s, where s is the value of a row that has this variable alone.
struct Slack {
  int variable, row;
  Integer constant, slope;
};

int only_variable(const Integer* form, int size) {
  auto is_used = [](const Integer& entry) { return bool(entry); };
  if (std::count_if(form + 1, form + size + 1, is_used) != 1) return -1;
  return int(std::find_if(form + 1, form + size + 1, is_used) - form) - 1;
}

std::optional<std::vector<Slack>> slacks_of(const Description& given, const Matrix& letters) {
  int size = given.dimension();
  std::vector<int> bounds(size, -1);
  for (int i = given.inequalities.rows(); i--;) {
    int k = only_variable(given.inequalities[i], size);
    if (k >= 0 && abs(given.inequalities[i][k + 1]) == 1) bounds[k] = i;
  }
  std::vector<Slack> slacks;
  for (int i = 0; i < letters.rows(); ++i) {
    int k = only_variable(letters[i], size);
    if (k < 0 || bounds[k] < 0) return std::nullopt;
    const Integer* row = given.inequalities[bounds[k]];
    Integer slope = letters[i][k + 1] * row[k + 1];
    slacks.push_back({k, std::exchange(bounds[k], -1), letters[i][0] - slope * row[0], slope});
  }
  return slacks;
}

// A power of the letter, by its coefficients at binomial(s, k).
Vector in_binomials(const Slack& slack, int exponent) {
  Vector result{1};
  for (int degree = 1; degree <= exponent; ++degree) {
    result.emplace_back();
    for (int k = degree; k > 0; --k)
      result[k] = result[k] * slack.constant + slack.slope * k * (result[k] + result[k - 1]);
    result[0] *= slack.constant;
  }
  return result;
}

// For each product of binomials, its coefficient in each output.
std::map<Exponents, Vector> products_of(const std::vector<Polynomial>& polynomials, const std::vector<Slack>& slacks) {
  std::map<Exponents, Vector> products;
  for (size_t output = 0; output < polynomials.size(); ++output) {
    for (const Monomial& monomial : polynomials[output]) {
      poll_interrupt();
      Polynomial terms{monomial};
      for (size_t i = 0; i < slacks.size(); ++i) {
        if (!monomial.exponents[i]) continue;
        Vector factors = in_binomials(slacks[i], monomial.exponents[i]);
        for (Monomial& term : std::exchange(terms, {})) {
          for (int& k = term.exponents[i]; k >= 0; --k) {
            if (factors[k]) terms.push_back({term.coefficient * factors[k], term.exponents});
          }
        }
      }
      for (const auto& [coefficient, lows] : terms) {
        products.try_emplace(lows, polynomials.size()).first->second[output] += coefficient;
      }
    }
  }
  return products;
}

// An upper bound on the number of those.
double count_products(const std::vector<Polynomial>& polynomials, const std::vector<Slack>& slacks) {
  double total = 0, simplex = 1;
  int degree = highest_degree(polynomials);
  for (const Polynomial& polynomial : polynomials) {
    for (const auto& [coefficient, exponents] : polynomial) {
      double size = 1;
      for (size_t i = 0; i < slacks.size(); ++i) {
        if (exponents[i]) size = std::min(1e100, size * (exponents[i] + bool(slacks[i].constant)));
      }
      total += size;
    }
  }
  for (size_t i = 1; i <= slacks.size() && simplex < total; ++i) simplex = simplex * double(degree + i) / double(i);
  return std::min(total, simplex);
}

// The polyhedron whose points are as many as the sum of this product of binomials.
Description repeated(const Description& given, const std::vector<Slack>& slacks, const Exponents& lows) {
  int size = given.dimension(), all = size;
  for (int k : lows) all += k;
  Description result(all);
  for (auto kind : {&Description::inequalities, &Description::equations}) {
    for (int r = 0; r < (given.*kind).rows(); ++r) {
      Vector row = (given.*kind).row(r);
      for (size_t i = 0; i < slacks.size(); ++i) {
        int column = slacks[i].variable + 1;
        bool is_bound = kind == &Description::inequalities && r == slacks[i].row;
        Integer entry = is_bound ? 0 : row[column] * given.inequalities[slacks[i].row][column];
        row[0] += entry * lows[i];
        row.insert(row.end(), lows[i], entry);
      }
      (result.*kind).append(row);
    }
  }
  for (int k = size; k < all; ++k) {
    Vector row(all + 1);
    row[k + 1] = 1;
    result.inequalities.append(row);
  }
  return result;
}

// Its fields are (name, the counts' coefficients by output, their jobs). Units and keys begin with a count's number.
class Counts : public Job {
 public:
  Counts(Matrix coefficients, std::vector<std::shared_ptr<const Job>> jobs)
      : coefficients_(std::move(coefficients)), jobs_(std::move(jobs)) {}

  Data fields() const override {
    Data::List parts;
    for (const auto& job : jobs_) parts.push_back(job->fields());
    return Data::of(kName, coefficients_, std::move(parts));
  }
  std::vector<Data> whole() const override {
    std::vector<Data> units;
    for (int i = 0; i < int(jobs_.size()); ++i) {
      for (Data& unit : jobs_[i]->whole()) units.push_back(Data::of(i, std::move(unit)));
    }
    return units;
  }

  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override {
    Slice slice;
    while (!units.empty()) {
      auto [i, own] = take_last(units);
      Slice part = jobs_[i]->run(std::move(own), threads, deadline);
      for (Data& unit : part.rest) units.push_back(Data::of(i, std::move(unit)));
      add(slice.totals, numbered(i, part.totals));
      slice.effort += part.effort;
      if (Clock::now() >= deadline) break;
    }
    slice.rest = std::move(units);
    return slice;
  }

  double sample(const Data& unit, WordStream& random) const override {
    return jobs_[number(unit[0])]->sample(unit[1], random);
  }
  std::optional<Forecast> forecast(const std::vector<Data>& all) const override {
    Forecast total{0, 0};
    for (std::vector<Data> units = all; !units.empty();) {
      auto [i, own] = take_last(units);
      auto part = jobs_[i]->forecast(own);
      if (!part) return std::nullopt;
      total = {total.effort + part->effort, total.effort ? total.least_turn : part->least_turn};
    }
    return total;
  }

  void add(Totals& sum, const Totals& part) const override {
    std::set<int> numbers;
    for (const auto& [key, entries] : part) numbers.insert(number(Data(key)[0]));
    for (int i : numbers) {
      Totals own = totals_of(i, sum);
      jobs_[i]->add(own, totals_of(i, part));
      sum.erase(sum.lower_bound({i}), sum.lower_bound({i + 1}));
      sum.merge(numbered(i, own));
    }
  }
  Data answer(const Totals& totals) const override {
    Vector counts;
    for (int i = 0; i < int(jobs_.size()); ++i) counts.push_back(jobs_[i]->answer(totals_of(i, totals)).integer());
    return coefficients_.transposed() * counts;
  }

 private:
  int number(const Data& datum) const { return int(datum.number(0, int64_t(jobs_.size()) - 1)); }

  // The units at the back that are of one count.
  std::pair<int, std::vector<Data>> take_last(std::vector<Data>& units) const {
    int i = number(units.back()[0]);
    std::vector<Data> own;
    for (; !units.empty() && number(units.back()[0]) == i; units.pop_back()) own.push_back(units.back()[1]);
    std::reverse(own.begin(), own.end());
    return {i, std::move(own)};
  }

  static Totals numbered(int i, const Totals& own) {
    Totals result;
    for (const auto& [key, entries] : own) {
      Vector longer{i};
      longer.insert(longer.end(), key.begin(), key.end());
      result[longer] = entries;
    }
    return result;
  }
  static Totals totals_of(int i, const Totals& all) {
    Totals own;
    for (auto at = all.lower_bound({i}), end = all.lower_bound({i + 1}); at != end; ++at) {
      own[Vector(at->first.begin() + 1, at->first.end())] = at->second;
    }
    return own;
  }

  Matrix coefficients_;
  std::vector<std::shared_ptr<const Job>> jobs_;
};

const Engine& recursion() { return Registry<Engine>::named("recursion"); }

std::shared_ptr<const Job> start(const Description& given, const std::vector<Slack>& slacks,
                                 const std::vector<Polynomial>& polynomials) {
  Matrix coefficients(0, int(polynomials.size()));
  std::vector<std::shared_ptr<const Job>> jobs;
  for (const auto& [lows, factors] : products_of(polynomials, slacks)) {
    poll_interrupt();
    Block block{{}, repeated(given, slacks, lows), std::nullopt};
    Question count{"count", {}};
    auto offer = recursion().offer(block, count);
    if (!offer || !jobs.emplace_back(offer->start())) return nullptr;
    coefficients.append(factors);
  }
  return jobs.empty() ? nullptr : std::make_shared<Counts>(std::move(coefficients), std::move(jobs));
}

std::optional<Offer> offer(const Block& block, const Question& question) {
  if (question.name != "sum" || question.parameters[0].word() != "polynomials") return std::nullopt;
  const Description& given = block.given;
  auto slacks = slacks_of(given, question.parameters[1].matrix(given.dimension() + 1));
  if (!slacks) return std::nullopt;
  auto polynomials = polynomials_in(question.parameters[2], int(slacks->size()));
  double counts = count_products(polynomials, *slacks);
  auto one = counts > kMostCounts ? std::nullopt : recursion().offer(block, {"count", {}});
  if (!one) return std::nullopt;
  // Each count has up to one more variable for each degree, and its rows are read as dense ones.
  double size = given.dimension() + highest_degree(polynomials), growth = size / given.dimension();
  return Offer{counts * (one->setup * growth + 1e-8 * size * size), counts * one->expected * growth,
               [=, &given] { return start(given, *slacks, polynomials); }};
}

std::shared_ptr<const Job> restore(const Data& fields) {
  std::vector<std::shared_ptr<const Job>> jobs;
  for (const Data& part : fields[2].list()) jobs.push_back(recursion().restore(part));
  Matrix coefficients = fields[1].matrix(int(fields[1][0].list().size()));
  require(coefficients.rows() == int(jobs.size()), "malformed data");
  return std::make_shared<Counts>(std::move(coefficients), std::move(jobs));
}

const Registry<Engine> enrolled({kName, Engine::kGivenRows, offer, restore});

}  // namespace
}  // namespace toric
