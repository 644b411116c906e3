#include "recursion/one_row.h"

#include <cmath>
#include <numeric>

#include "counting/rational_series.h"

namespace toric::recursion {
namespace {

constexpr size_t kMostMergedTerms = 1 << 16;  // a longer numerator goes on in halves
constexpr size_t kTermsPerTask = 256;
constexpr int64_t kMostDegree = 1 << 24;
constexpr double kMostTableSeconds = 0.5;
constexpr double kPerOperation = 3e-8, kPerWord = 1e-9;  // nominal seconds, on long integers

// The factor (1 - z^exponent)^power.
struct Binomial {
  Integer exponent;
  int64_t power;
};

// A multiple of the coefficient of z^degree.
struct Wanted {
  Integer degree, factor;
};

// Coefficients of the series after so many of the binomials have been multiplied out.
struct Task {
  size_t stage = 0;
  std::vector<Wanted> terms;
};

// The coefficients of 1 / prod (1 - z^a), which are a quasi-polynomial.
class Denumerant {
 public:
  Denumerant(std::vector<int64_t> parts, double degree_bits, double terms);

  const std::vector<int64_t>& parts() const { return parts_; }
  double seconds_each() const { return seconds_each_; }
  double setup_seconds() const {
    std::lock_guard lock(mutex_);
    return period_ && newton_.empty() ? table_seconds_ : 0;
  }
  double bytes() const { return bytes_; }
  Integer operator()(const Integer& degree) const;

 private:
  void tabulate() const;

  std::vector<int64_t> parts_;
  int64_t period_ = 1;  // 0 if each coefficient is found on its own, by halving
  double seconds_each_, table_seconds_, bytes_;
  // For each residue, the polynomial in Newton's form, times `scale_`.
  mutable std::mutex mutex_;
  mutable Vector newton_;
  mutable Integer scale_;
};

Denumerant::Denumerant(std::vector<int64_t> parts, double degree_bits, double terms) : parts_(std::move(parts)) {
  double count = double(parts_.size()), sum = 0, words = count * degree_bits / 128 + 1;
  for (int64_t part : parts_) {
    sum += double(part);
    if (period_ <= kMostDegree) period_ = std::lcm(period_, part);
  }
  double operation = kPerOperation + kPerWord * words;
  double by_halving = (degree_bits + 1) * count * sum * operation, by_table = 3 * count * operation;
  table_seconds_ = 1.5 * count * count * double(period_) * kPerOperation;
  bool tabulates = table_seconds_ < std::min(kMostTableSeconds, terms * by_halving) && period_ <= kMostDegree;
  if (!tabulates) period_ = 0;
  seconds_each_ = tabulates ? by_table : by_halving;
  bytes_ = (tabulates ? count * double(period_) : 4 * sum) * (32 + 16 * words);
}

void Denumerant::tabulate() const {
  int64_t count = int64_t(parts_.size());
  Vector table(count * period_);
  table[0] = 1;
  for (int64_t part : parts_) multiply_by_binomial(table, part, -1);
  for (int64_t order = 1; order < count; ++order) {
    poll_interrupt();
    for (int64_t k = count * period_ - 1; k >= order * period_; --k) table[k] -= table[k - period_];
  }
  scale_ = 1;
  for (int64_t order = count - 1; order > 0; --order) {
    scale_ *= order;
    for (int64_t k = (order - 1) * period_; k < order * period_; ++k) table[k] *= scale_;
  }
  newton_ = std::move(table);
}

Integer Denumerant::operator()(const Integer& degree) const {
  if (!period_) return coefficient_of({1}, parts_, degree);
  if (std::lock_guard lock(mutex_); newton_.empty()) tabulate();
  Integer quotient = floor_divide(degree, period_), value;
  int64_t residue = degree.residue(period_);
  for (int64_t order = int64_t(parts_.size()); order-- > 0;) {
    value = value * (quotient - order) + newton_[order * period_ + residue];
  }
  return floor_divide(value, scale_);
}

// The terms are sorted by degree, and stay so.
std::vector<Wanted> multiplied(const std::vector<Wanted>& terms, const Binomial& binomial) {
  std::vector<Wanted> result = terms, shifted, merged;
  Integer coefficient = 1, shift;
  for (int64_t k = 1; k <= binomial.power && (shift += binomial.exponent) <= terms.back().degree; ++k) {
    poll_interrupt();
    coefficient = floor_divide(coefficient * (k - 1 - binomial.power), k);
    auto next = result.begin();
    for (const Wanted& term : terms) {
      if (term.degree < shift) continue;
      Wanted moved{term.degree - shift, term.factor * coefficient};
      while (next != result.end() && next->degree < moved.degree) merged.push_back(std::move(*next++));
      if (next != result.end() && next->degree == moved.degree) moved.factor += next++->factor;
      if (moved.factor) merged.push_back(std::move(moved));
    }
    std::move(next, result.end(), std::back_inserter(merged));
    std::swap(result, merged);
    merged.clear();
  }
  return result;
}

Data to_unit(const Task& task) {
  Vector degrees, factors;
  for (const Wanted& term : task.terms) degrees.push_back(term.degree), factors.push_back(term.factor);
  return Data::of(int64_t(task.stage), degrees, factors);
}

// A bound on the terms that so many become after the binomials from `stage` on; and on those of all stages together.
std::pair<double, double> count_terms(const std::vector<Binomial>& binomials, size_t stage, double terms,
                                      const Integer& degree) {
  double start = terms, all = 0;
  Integer divisor, span;
  for (; stage < binomials.size(); ++stage) {
    const auto& [exponent, power] = binomials[stage];
    double choices = double(std::min(floor_divide(degree, exponent), Integer(power)).small() + 1);
    divisor = gcd(divisor, exponent), span = std::min(degree, span + exponent * power);
    double merged = start * std::exp2((floor_divide(span, divisor) + 1).log2());
    all += terms * choices;
    terms = terms > kMostMergedTerms ? terms * choices : std::min(terms * choices, merged);
  }
  return {terms, all};
}

class OneRowJob : public Job {
 public:
  OneRowJob(std::vector<int64_t> parts, std::vector<Binomial> binomials, Task first)
      : binomials_(std::move(binomials)),
        first_(std::move(first)),
        denumerant_(std::move(parts), double(first_.terms.back().degree.bits()),
                    count_terms(binomials_, 0, double(first_.terms.size()), first_.terms.back().degree).first) {}

  Data fields() const override {
    Data::List binomials;
    for (const auto& [exponent, power] : binomials_) binomials.push_back(Data::of(exponent, power));
    Vector parts(denumerant_.parts().begin(), denumerant_.parts().end());
    return Data::of("recursion", "one row", parts, std::move(binomials), to_unit(first_));
  }
  std::vector<Data> whole() const override { return {to_unit(first_)}; }
  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override;
  double sample(const Data& unit, WordStream&) const override { return seconds(to_task(unit, binomials_.size())); }
  std::optional<Forecast> forecast(const std::vector<Data>& units) const override {
    double setup = denumerant_.setup_seconds();
    Forecast result{setup, setup + denumerant_.seconds_each()};
    for (const Data& unit : units) {
      size_t stage = unit[0].number(0, int64_t(binomials_.size())), terms = unit[1].list().size();
      result.effort += seconds(stage, terms, unit[1][terms - 1].integer());
    }
    return result;
  }
  Data answer(const Totals& totals) const override { return totals.empty() ? 0 : totals.begin()->second.at(0); }

  double seconds(double memory) const {
    return denumerant_.bytes() > memory ? INFINITY : denumerant_.setup_seconds() + seconds(first_);
  }
  static Task to_task(const Data& unit, size_t stages);

 private:
  double seconds(const Task& task) const { return seconds(task.stage, task.terms.size(), task.terms.back().degree); }
  double seconds(size_t stage, size_t terms, const Integer& degree) const {
    require(degree >= 0, "malformed terms");
    auto [last, all] = count_terms(binomials_, stage, double(terms), degree);
    return last * denumerant_.seconds_each() + all * kPerOperation;
  }

  std::vector<Binomial> binomials_;
  Task first_;
  Denumerant denumerant_;
};

Task OneRowJob::to_task(const Data& unit, size_t stages) {
  Task task{size_t(unit[0].number(0, int64_t(stages))), {}};
  Vector degrees = unit[1].vector(), factors = unit[2].vector(int(degrees.size()));
  require(!degrees.empty() && degrees[0] >= 0 && std::is_sorted(degrees.begin(), degrees.end()), "malformed terms");
  for (size_t k = 0; k < degrees.size(); ++k) task.terms.push_back({std::move(degrees[k]), std::move(factors[k])});
  return task;
}

Slice OneRowJob::run(std::vector<Data> units, int threads, Clock::time_point deadline) const {
  std::vector<Task> tasks;
  for (const Data& unit : units) tasks.push_back(to_task(unit, binomials_.size()));
  Vector sums(threads);
  std::vector<double> efforts(threads);
  auto work = [&](int thread, Task task, const ShouldYield& should_yield) {
    std::vector<Wanted>& terms = task.terms;
    if (task.stage < binomials_.size()) {
      terms = multiplied(terms, binomials_[task.stage++]);
      efforts[thread] += double(terms.size()) * kPerOperation;
    } else {
      do {
        poll_interrupt();
        sums[thread].add_product(terms.back().factor, denumerant_(terms.back().degree));
        efforts[thread] += denumerant_.seconds_each();
        terms.pop_back();
      } while (!terms.empty() && !should_yield() && Clock::now() < deadline);
    }
    should_yield();  // it is what tells the pool that the time is up
    bool is_last = task.stage == binomials_.size();
    size_t most = !is_last ? kMostMergedTerms : threads > 1 ? terms.size() / 2 + 1 : terms.size();
    if (is_last && threads > 1) most = std::min(most, kTermsPerTask);
    std::vector<Task> rest;
    for (size_t begin = 0; begin < terms.size(); begin += most) {
      auto first = std::make_move_iterator(terms.begin() + begin);
      rest.push_back({task.stage, {first, first + std::min(most, terms.size() - begin)}});
    }
    return rest;
  };
  Slice slice;
  for (const Task& task : TaskPool<Task>::run(std::move(tasks), threads, deadline, work)) {
    slice.rest.push_back(to_unit(task));
  }
  slice.totals[{}] = {std::accumulate(sums.begin(), sums.end(), Integer())};
  slice.effort = std::accumulate(efforts.begin(), efforts.end(), 0.0);
  return slice;
}

}  // namespace

PricedJob one_row_job(const Presolved& presolved, double memory) {
  const Row& row = presolved.system.rows.front();
  // Reflecting a variable in its range makes its coefficient positive. Reflecting them all may lower the degree.
  auto [least, greatest] = presolved.system.reach(row);
  Integer low = *row.range.low - least, high = *row.range.high - least, span = greatest - least;
  if (span - low < high) low = span - std::exchange(high, span - low);
  Integer factor = presolved.free_choices();
  Task first{0, {{high, factor}}};
  std::vector<int64_t> parts;
  if (low < high) {
    parts.push_back(1);
    if (low > 0) first.terms.insert(first.terms.begin(), {low - 1, -factor});
  }
  std::map<Integer, int64_t> powers;
  for (const auto& [variable, coefficient] : row.entries) {
    Integer part = abs(coefficient), exponent = part * (presolved.most(variable) + 1);
    if (part > kMostDegree) return {nullptr, INFINITY};
    parts.push_back(part.small());
    if (exponent <= high) ++powers[exponent];
  }
  std::vector<Binomial> binomials;
  for (const auto& [exponent, power] : powers) binomials.push_back({exponent, power});
  auto job = std::make_shared<OneRowJob>(std::move(parts), std::move(binomials), std::move(first));
  double seconds = job->seconds(memory);
  return {std::isfinite(seconds) ? job : nullptr, seconds};
}

std::shared_ptr<const Job> restore_one_row_job(const Data& fields) {
  std::vector<int64_t> parts;
  for (const Data& part : fields[2].list()) parts.push_back(part.number(1, kMostDegree));
  std::vector<Binomial> binomials;
  for (const Data& binomial : fields[3].list()) {
    require(binomial[0].integer() > 0, "malformed binomial");
    binomials.push_back({binomial[0].integer(), binomial[1].number(1, int64_t(parts.size()))});
  }
  require(!parts.empty(), "malformed row");
  Task first = OneRowJob::to_task(fields[4], 0);
  return std::make_shared<OneRowJob>(std::move(parts), std::move(binomials), std::move(first));
}

}  // namespace toric::recursion
