#include "recursion/jobs.h"

#include <cmath>
#include <numeric>

#include "recursion/order.h"
#include "recursion/table.h"

namespace toric::recursion {
namespace {

// Counts that are each quicker than this are shared among the threads; slower ones are each split among them.
constexpr double kQuickCount = 0.01;
constexpr double kWorthAThread = 3e-4;
constexpr int64_t kMostDilation = int64_t(1) << 40;

Data nanoseconds(double seconds) { return int64_t(std::min(seconds, 1e9) * 1e9); }
double as_seconds(const Data& nanoseconds) { return 1e-9 * double(nanoseconds.number(0, INT64_MAX)); }

// To stop and go on copies the table twice, so a slice must do several times as much work.
double worth_stopping(const Sweep& sweep) { return 2e-8 * double(sweep.table.words.size() + sweep.table.keys.size()); }

double price(const Plan& plan) { return plan.seconds(table_memory()); }

// A count that is ready to start: the plan's, times a factor.
struct Prepared {
  Plan plan;
  Integer factor;
  std::vector<int> order;  // of all the variables
  double seconds;
};

std::vector<int> completed(std::vector<int> order, int dimension) {
  std::vector<char> is_there(dimension);
  for (int j : order) is_there[j] = true;
  for (int j = 0; j < dimension; ++j) {
    if (!is_there[j]) order.push_back(j);
  }
  return order;
}

// Keeps the order that it is given, if that serves.
std::optional<Prepared> prepare(const Presolved& state, const std::vector<int>* order, double search_seconds) {
  auto model = Model::of(state);
  if (!model) return std::nullopt;
  if (auto plan = order ? Plan::of(*model, *order) : std::nullopt) {
    if (double seconds = price(*plan); std::isfinite(seconds)) {
      return Prepared{std::move(*plan), state.free_choices(), *order, seconds};
    }
  }
  auto found = find_order(*model, price, search_seconds);
  if (!found) return std::nullopt;
  return Prepared{std::move(found->plan), state.free_choices(),
                  completed(std::move(found->order), state.system.dimension()), found->seconds};
}

// A unit is one count: (number), or once begun (number, steps done, fingerprint, table, nominal nanoseconds
// in all that is left and in the shortest slice). It contributes only when it ends. So a table that another release
// laid out differently is simply found again.
class TableJob : public Job {
 public:
  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override {
    std::vector<Slice> parts(threads);
    std::vector<Data> rest;
    if (are_quick(units)) {
      auto work = [&](int thread, const Data& unit, const ShouldYield& should_yield) {
        advance(unit, 1, Clock::time_point::max(), parts[thread]);
        should_yield();  // it is what tells the pool that the time is up
        return std::vector<Data>();
      };
      rest = TaskPool<Data>::run(std::move(units), threads, deadline, work);
    } else {
      for (rest = std::move(units); !rest.empty();) {
        auto left = advance(rest.back(), threads, deadline, parts[0]);
        rest.pop_back();
        if (left) rest.push_back(std::move(*left));
        if (left || Clock::now() >= deadline) break;
      }
    }
    Slice slice{{}, std::move(rest), 0};
    for (const Slice& part : parts) add_entries(slice.totals, part.totals), slice.effort += part.effort;
    return slice;
  }

  double sample(const Data& unit, WordStream&) const override { return seconds_in(unit); }

  std::optional<Forecast> forecast(const std::vector<Data>& units) const override {
    Forecast result{0, 0};
    for (const Data& unit : units) result.effort += seconds_in(unit);
    if (are_quick(units)) {
      result.least_turn = seconds_in(units.back());
    } else if (!units.empty() && is_begun(units.back())) {
      result.least_turn = as_seconds(units.back()[5]);
    }
    return result;
  }

 protected:
  virtual std::shared_ptr<const Prepared> prepared(int64_t number) const = 0;
  virtual double seconds(int64_t number) const = 0;
  virtual double longest_seconds() const = 0;

  static const Integer& total_of(const Totals& totals, int64_t number) {
    auto place = totals.find({number});
    require(place != totals.end() && place->second.size() == 1, "a count is missing from the totals");
    return place->second[0];
  }

 private:
  static bool is_begun(const Data& unit) { return unit.list().size() > 1; }
  static int64_t number_of(const Data& unit) { return unit[0].number(-kMostDilation, kMostDilation); }
  double seconds_in(const Data& unit) const { return is_begun(unit) ? as_seconds(unit[4]) : seconds(number_of(unit)); }
  bool are_quick(const std::vector<Data>& units) const { return units.size() > 1 && longest_seconds() < kQuickCount; }

  // Returns what is left of the unit.
  std::optional<Data> advance(const Data& unit, int threads, Clock::time_point deadline, Slice& slice) const {
    int64_t number = number_of(unit);
    std::shared_ptr<const Prepared> count = prepared(number);
    const Plan& plan = count->plan;
    Sweep sweep(plan, table_memory());
    if (is_begun(unit)) {
      size_t done = unit[1].number(0, INT32_MAX);
      if (done < plan.steps.size() && unit[2].integer() == int64_t(plan.fingerprint(done))) {
        sweep.table = Table::from_bytes(unit[3].bytes(), plan.steps[done].from);
        sweep.done = done;
      }
    }
    size_t first = sweep.done;
    double effort = 0, next = 0, least_effort = worth_stopping(sweep);
    for (; !sweep.is_finished(); effort += next) {
      Sweep::Choice choice = sweep.choose();
      next = choice.seconds;
      bool may_stop = slice.effort || !is_begun(unit) || effort > least_effort;
      if (may_stop && after(next) > deadline) break;
      sweep.take_step(choice.is_dense, int(std::clamp<double>(next / kWorthAThread, 1, threads)));
    }
    slice.effort += effort + planning_seconds(plan.steps.size(), 0);
    if (sweep.is_finished()) {
      slice.totals[{number}] = {count->factor * sweep.count()};
      return std::nullopt;
    }
    // The plan's figures are bounds. The steps so far tell how close they are.
    double left = plan.seconds(table_memory(), sweep.done);
    double share = std::min(
        1.0, (effort + next) / (plan.seconds(table_memory(), first) - plan.seconds(table_memory(), sweep.done + 1)));
    return Data::of(number, int64_t(sweep.done), int64_t(plan.fingerprint(sweep.done)),
                    Data::Bytes(std::make_shared<std::string>(sweep.table.to_bytes())), nanoseconds(left * share),
                    nanoseconds(next + worth_stopping(sweep)));
  }
};

// For a job that was made where there is more memory.
Prepared or_out_of_memory(std::optional<Prepared> prepared) {
  if (!prepared) throw std::bad_alloc();
  return std::move(*prepared);
}

Presolved presolved_polytope(System system, Bounds method) {
  require(find_bounds(system, method) || find_bounds(system, Bounds::kProgrammed), "the polyhedron has no bounds");
  return presolved(std::move(system));
}

class CountJob : public TableJob {
 public:
  CountJob(Matrix inequalities, Matrix equations, Bounds bounds, Prepared count)
      : inequalities_(std::move(inequalities)),
        equations_(std::move(equations)),
        bounds_(bounds),
        count_(std::make_shared<Prepared>(std::move(count))) {}

  Data fields() const override {
    return Data::of("recursion", "count", inequalities_.columns() - 1, int(bounds_), count_->order, inequalities_,
                    equations_);
  }
  std::vector<Data> whole() const override { return {Data::of(1)}; }
  Data answer(const Totals& totals) const override { return total_of(totals, 1); }

 private:
  std::shared_ptr<const Prepared> prepared(int64_t) const override { return count_; }
  double seconds(int64_t) const override { return count_->seconds; }
  double longest_seconds() const override { return count_->seconds; }

  Matrix inequalities_, equations_;
  Bounds bounds_;
  std::shared_ptr<const Prepared> count_;
};

// For n < 0, the relative interior of the dilation by -n.
System dilation(const Dilatable& polytope, int64_t n) {
  Matrix inequalities = polytope.inequalities, equations = polytope.equations;
  inequalities.append(polytope.strict);
  for (int i = 0; i < inequalities.rows(); ++i) {
    inequalities[i][0] = inequalities[i][0] * std::abs(n) - (n < 0 || i >= polytope.inequalities.rows());
  }
  for (int i = 0; i < equations.rows(); ++i) equations[i][0] *= std::abs(n);
  return System(inequalities, equations);
}

// The series follows from as many consecutive values of the quasi-polynomial as its denominator's degree. By
// reciprocity, the value at -n counts the interior of the n-th dilation, up to sign.
class SeriesJob : public TableJob {
 public:
  SeriesJob(Dilatable polytope, int64_t first, Bounds bounds, std::vector<int> order, double longest, int growth)
      : polytope_(std::move(polytope)),
        poles_(poles_of(polytope_)),
        first_(first),
        last_(first + poles_.degree() - 1),
        bounds_(bounds),
        order_(std::move(order)),
        longest_(longest),
        growth_(growth) {}

  Data fields() const override {
    return Data::of("recursion", "series", int(order_.size()), int(bounds_), order_, polytope_.inequalities,
                    polytope_.equations, polytope_.strict, polytope_.dimension,
                    Vector(polytope_.denominators.begin(), polytope_.denominators.end()), first_, nanoseconds(longest_),
                    growth_);
  }

  std::vector<Data> whole() const override {
    std::vector<Data> units;
    for (int64_t low = first_, high = last_; low <= high;) units.push_back(Data::of(-low > high ? low++ : high--));
    return units;
  }

  Data answer(const Totals& totals) const override {
    Vector values;
    for (int64_t n = first_; n <= last_; ++n) {
      values.push_back(n < 0 && polytope_.dimension % 2 ? -total_of(totals, n) : total_of(totals, n));
    }
    auto multiply = [&](Vector& series, int sign) {
      for (auto [k, e] : poles_.binomials()) multiply_by_binomial(series, k, sign * e);
    };
    if (first_ > 0) {
      // The value at 0 is the one that keeps the numerator's degree below the denominator's.
      values.insert(values.begin(), 0);
      Vector numerator = values, denominator(values.size());
      denominator[0] = 1;
      multiply(numerator, 1), multiply(denominator, 1);
      values[0] = -numerator.back() * denominator.back();
    } else {
      multiply(values, 1);
      values.resize(values.size() - first_);
      multiply(values, -1);
      values.erase(values.begin(), values.begin() - first_);
    }
    return rational_series(std::move(values), poles_);
  }

  double all_seconds() const {
    double total = 0;
    for (int64_t n = first_; n <= last_; ++n) total += seconds(n);
    return total;
  }

 private:
  std::shared_ptr<const Prepared> prepared(int64_t n) const override {
    Presolved state = presolved_polytope(dilation(polytope_, n), bounds_);
    return std::make_shared<Prepared>(or_out_of_memory(prepare(state, &order_, 0)));
  }
  double seconds(int64_t n) const override {
    double share = double(std::abs(n) + 1) / double((n < 0 ? -first_ : last_) + 1);
    return longest_ * std::pow(share, growth_) + 2 * planning_seconds(order_.size(), 2 * order_.size());
  }
  double longest_seconds() const override { return longest_; }

  Dilatable polytope_;
  Poles poles_;
  int64_t first_, last_;
  Bounds bounds_;
  std::vector<int> order_;
  double longest_;
  int growth_;  // the power of the dilation that the cost goes by
};

// The first dilation from which to count. An interior is like a smaller dilation, so the negative side gets more.
int64_t first_dilation(const Dilatable& polytope, int64_t values) {
  if (polytope.strict.rows()) return 1;
  int64_t hollow = 0;
  for (int64_t stride = 32; stride; stride /= 2) {
    if (hollow + stride >= values) continue;
    System interior = dilation(polytope, -hollow - stride);
    find_bounds(interior, Bounds::kPropagated);
    if (interior.empty) hollow += stride;
  }
  return -std::min(values - 1, (values + hollow) / 2);
}

}  // namespace

Poles poles_of(const Dilatable& polytope) {
  Poles poles;
  poles.allow(polytope.denominators);
  poles.limit(polytope.dimension + 1);
  return poles;
}

PricedJob count_job(const Matrix& inequalities, const Matrix& equations, Preparation preparation) {
  PricedJob best{nullptr, INFINITY};
  System system(inequalities, equations);
  if (!find_bounds(system, preparation.bounds)) return best;
  Presolved state = presolved(std::move(system));
  if (state.system.rows.size() == 1) best = one_row_job(state, table_memory());
  if (best.seconds < planning_seconds(state.images.size(), 0)) return best;
  auto count = prepare(state, nullptr, preparation.search_seconds);
  if (!count || count->seconds > best.seconds) return best;
  double seconds = count->seconds;
  return {std::make_shared<CountJob>(inequalities, equations, preparation.bounds, std::move(*count)), seconds};
}

PricedJob series_job(Dilatable polytope, int64_t most_degree, Preparation preparation) {
  PricedJob none{nullptr, INFINITY};
  int64_t values = poles_of(polytope).degree();
  if (values > most_degree) return none;
  int64_t first = first_dilation(polytope, values), last = first + values - 1;

  // The ends are the costliest counts; but a dilation can miss the lattice, and so look cheap.
  constexpr int kProbes = 8;
  std::optional<Prepared> costliest;
  for (int64_t end : {last, first}) {
    for (int64_t n = end, probes = 0; n && probes < kProbes; n -= n < 0 ? -1 : 1, ++probes) {
      System system = dilation(polytope, n);
      if (!find_bounds(system, preparation.bounds)) return none;
      bool has_order = costliest && !costliest->plan.steps.empty();
      auto count =
          prepare(presolved(std::move(system)), has_order ? &costliest->order : nullptr, preparation.search_seconds);
      if (!count) return none;
      bool has_steps = !count->plan.steps.empty();
      if (!costliest || count->seconds > costliest->seconds) costliest = std::move(count);
      if (has_steps) break;
    }
  }
  if (!costliest) costliest = {{}, 1, completed({}, polytope.inequalities.columns() - 1), 0};
  int growth = 0;
  for (const Step& step : costliest->plan.steps) growth = std::max(growth, step.to.dimension());
  auto job = std::make_shared<SeriesJob>(std::move(polytope), first, preparation.bounds, std::move(costliest->order),
                                         costliest->seconds, growth);
  return {job, job->all_seconds()};
}

std::shared_ptr<const Job> restore(const Data& fields) {
  const std::string& kind = fields[1].word();
  if (kind == "one row") return restore_one_row_job(fields);
  int variables = int(fields[2].number(0, INT32_MAX - 1));
  auto bounds = Bounds(fields[3].number(0, 1));
  std::vector<int> order = fields[4].subset(variables, variables);
  Matrix inequalities = fields[5].matrix(variables + 1), equations = fields[6].matrix(variables + 1);
  if (kind == "count") {
    Prepared count = or_out_of_memory(prepare(presolved_polytope({inequalities, equations}, bounds), &order, 0));
    return std::make_shared<CountJob>(std::move(inequalities), std::move(equations), bounds, std::move(count));
  }
  require(kind == "series", "unknown kind of recursion");
  Dilatable polytope{std::move(inequalities),
                     fields[7].matrix(variables + 1),
                     std::move(equations),
                     int(fields[8].number(0, variables)),
                     {}};
  for (const Data& denominator : fields[9].list()) polytope.denominators.push_back(denominator.number(1, INT32_MAX));
  require(!polytope.denominators.empty(), "malformed denominators");
  int64_t first = fields[10].number(1 - poles_of(polytope).degree(), 1);
  return std::make_shared<SeriesJob>(std::move(polytope), first, bounds, std::move(order), as_seconds(fields[11]),
                                     int(fields[12].number(0, 64)));
}

}  // namespace toric::recursion
