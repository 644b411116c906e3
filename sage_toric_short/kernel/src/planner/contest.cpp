#include "planner/contest.h"

#include <cmath>

#include "support/stopwatch.h"

namespace toric {
namespace {

// A sample of a walk costs about a millisecond, so short work goes by its first guess, unless it is tiny and has a
// rival.
constexpr double kWorthSampling = 0.02, kQuickSetup = 1e-4, kSamplingShare = 0.02, kSamplesRemembered = 20;
// For a progress bar, which then is off by about a tenth.
constexpr double kEnoughHits = 100, kProbingShare = 0.03, kLongestProbing = 0.05;
constexpr double kWorthWorkers = 0.02;  // seconds of a turn; a round trip through an executor takes milliseconds
// Set on the parts "hulls", "hunt" and "variables" of benchmarks/, where a call of a millisecond shows each of them.
constexpr double kQuickPresolve = 5e-5, kHeadStartOfFewRows = 3e-4, kNearlyDone = 5e-4;
constexpr double kLeastDoubt = 8, kMostDoubt = 1500;
constexpr double kSearchAdvance = 0.05;  // the most that a vain search for symmetries adds, beyond its equal share
constexpr double kWorthKeeping = 5;      // seconds of an engine that is replaced, as from a checkpoint
// No engine does well with a longer description than this, and it would be most of our memory.
constexpr size_t kMostConvertedRays = 20000;

Data as_data(const Totals& totals) {
  Data::List pairs;
  for (const auto& [key, entries] : totals) pairs.push_back(Data::of(key, entries));
  return pairs;
}

Totals as_totals(const Data& pairs) {
  Totals totals;
  for (const Data& pair : pairs.list()) totals[pair[0].vector()] = pair[1].vector();
  return totals;
}

std::string family_of(const std::string& engine) { return engine.substr(0, engine.find(' ')); }

bool replaces(const std::string& engine, const std::string& other) {
  return (", " + Registry<Engine>::named(engine).replaces + ",").find(", " + other + ",") != std::string::npos;
}

Data nanoseconds(double seconds) { return int64_t(std::min(seconds, 4e9) * 1e9); }
double as_seconds(const Data& nanoseconds) { return double(nanoseconds.number(0, INT64_MAX)) / 1e9; }

// The elimination of the equations, and a few linear programs.
double presolve_seconds(const Description& given) {
  double size = given.dimension();
  return 4e-9 * size * size * (size + given.inequalities.rows());
}

}  // namespace

Data run_units(const Data& job_fields, const Data& units, int threads, double seconds) {
  try {
    Slice slice = restore_job(job_fields)->run(units.list(), threads, after(seconds));
    return Data::of("done", as_data(slice.totals), std::move(slice.rest), nanoseconds(slice.effort));
  } catch (const StartAgain&) {
    return Data::of("again");
  } catch (const TooLong& refusal) {
    return Data::of("too long", int(refusal.certain));
  }
}

// Estimates of trees are more often too low than too high, so work that goes on is expected to go on.
double Contest::Contender::expected() const {
  if (offer.search) return HUGE_VAL;
  if (!samples) return std::max(offer.expected + (job ? 0 : offer.setup), seconds);
  double working = seconds - sampling_seconds, pace = effort && working > kWorthSampling ? working / effort : 1;
  return std::max((whole_effort() - effort) * pace, seconds / 8);
}

Contest::Contest(Block block, Question question, std::string algorithm)
    : block_(std::move(block)),
      question_(std::move(question)),
      kind_(kind_of(question_)),
      algorithm_(std::move(algorithm)) {
  question_.has_one_engine = !algorithm_.empty();
}

bool Contest::is_wanted(const std::string& engine) const {
  return algorithm_.empty() || engine == algorithm_ || family_of(engine) == algorithm_;
}

void Contest::invite() {
  const auto& polytope = block_.polytope;
  for (const auto& [name, engine] : Registry<Engine>::all()) {
    bool is_ready = engine.needs == Engine::kGivenRows ? block_.given.has_rows
                    : engine.needs == Engine::kRows    ? polytope && polytope->has_rows
                                                       : polytope && polytope->has_generators();
    if (!is_ready || !is_wanted(name) || !invited_.insert(&engine).second) continue;
    auto is_same = [&name = name](const Contender& other) {
      return other.name == name || (other.job && replaces(other.name, name));
    };
    if (std::any_of(contenders_.begin(), contenders_.end(), is_same)) continue;
    if (auto offer = engine.offer(block_, question_)) {
      contenders_.emplace_back().name = name;
      contenders_.back().offer = std::move(*offer);
    }
  }
}

void Contest::reduce() {
  if (!block_.polytope) block_.polytope = reduced(block_.given, kind_.subject);
  if ((answer_ = kind_.obvious(*block_.polytope, question_.parameters))) winner_ = "presolve";
  // Near a simplex the vertices are few, and they bound the degree of a series far better than the rows do.
  const Polytope& polytope = *block_.polytope;
  if (!answer_ && kind_.subject == Subject::kDilations && !polytope.has_generators() &&
      polytope.inequalities.rows() <= polytope.dimension() + 2) {
    convert(kWorthSampling);
  }
}

void Contest::convert(double seconds) {
  Polytope& polytope = *block_.polytope;
  Engine::Needs known = polytope.has_rows ? Engine::kRows : Engine::kGenerators;
  const Matrix& description = polytope.has_rows ? polytope.inequalities : polytope.generators;
  Stopwatch watch;
  if (!conversion_) conversion_.emplace(description);
  bool is_done = conversion_->advance(after(seconds));
  conversion_seconds_ += watch.seconds();
  if (!is_done && (contenders_.empty() || conversion_->size() <= kMostConvertedRays)) return;
  int length = description.rows();
  if (is_done) complete(polytope, *conversion_);
  conversion_.reset();
  may_convert_ = false;
  if (!is_done) return;

  // Those that have hardly begun do better to start from what is known now.
  auto is_outdated = [&](const Contender& contender) {
    Engine::Needs needs = Registry<Engine>::named(contender.name).needs;
    if (needs == Engine::kGivenRows || (contender.offer.search && contender.seconds)) return false;
    if (!contender.job) return true;
    bool has_shrunk = needs == known && description.rows() < length && contender.offer.start;
    return has_shrunk && contender.expected() > (4 * description.rows() < 3 * length ? 1 : 16) * contender.seconds;
  };
  contenders_.erase(std::remove_if(contenders_.begin(), contenders_.end(), is_outdated), contenders_.end());
  for (const auto& [name, engine] : Registry<Engine>::all()) {
    if (engine.needs != Engine::kGivenRows) invited_.erase(&engine);
  }
}

// The claim of the presolve, or else of the search for the other description.
std::optional<Claim> Contest::preparation() const {
  if (!block_.polytope) return Claim{presolve_seconds(block_.given), 3 * presolve_seconds(block_.given)};
  const Polytope& polytope = *block_.polytope;
  if (polytope.has_rows && polytope.has_generators()) return std::nullopt;
  if (!contenders_.empty() && (!may_convert_ || !algorithm_.empty())) return std::nullopt;
  // For the points alone, an engine that reads the given rows has no use for the vertices.
  auto reads_given = [&](const Engine* engine) { return engine->needs == Engine::kGivenRows; };
  if (question_.has_one_engine && kind_.subject == Subject::kPoints &&
      std::any_of(invited_.begin(), invited_.end(), reads_given)) {
    return std::nullopt;
  }
  double width = polytope.dimension() + 1, length = polytope.inequalities.rows() + polytope.generators.rows();
  double setup = conversion_ ? 0 : 5e-9 * length * width * width;
  // Its end cannot be foreseen. Where the rows are few, or the favourite knows its cost, it is seldom of use and gets a
  // fiftieth of the time that is expected; otherwise, a quarter.
  double doubt = polytope.has_rows && length > width ? std::pow(12 * width / length, 5) : 0;
  doubt = favourite() && favourite()->is_foreseen ? kMostDoubt : std::clamp(doubt, kLeastDoubt, kMostDoubt);
  double spent = conversion_seconds_ + setup;
  if (!polytope.has_rows || length >= 6 * width) return Claim{spent, doubt * spent, false};
  // An engine that is thought to be nearly done is not interrupted.
  double rival = favourite() && favourite()->expected() < kNearlyDone ? kLeastDoubt * favourite()->expected() : 0;
  return Claim{spent + kHeadStartOfFewRows, std::max(doubt * spent, rival), false};
}

void Contest::begin(Contender& contender, std::shared_ptr<const Job> job) {
  contender.units = job->whole();
  contender.job = std::move(job);
  contender.totals.clear();
  contender.effort = contender.samples = 0;
  contender.recapture = {};
  contender.steady = {};
  contender.number = ++jobs_begun_;
  contender.is_on_workers = false;
}

bool Contest::foresee(Contender& contender) {
  auto forecast = contender.job->forecast(contender.units);
  if (!forecast) return false;
  contender.sampled_effort = contender.effort + forecast->effort;
  contender.least_turn = forecast->least_turn;
  contender.samples = 1;
  return contender.is_foreseen = true;
}

bool Contest::probe(Contender& contender) {
  std::vector<Probe> probes = contender.job->probe(contender.units, contender.effort, random_);
  contender.recapture.add(probes, contender.effort);
  return !probes.empty();
}

// The last units are often the largest, so half the draws take the k-th from the end with a chance near 1 / k.
double Contest::sample_rest(const Contender& contender) {
  const auto& units = contender.units;
  const double size = double(units.size()), reach = std::log(size + 1), draw = random_.fraction();
  double k = std::min(std::floor(random_.next() % 2 ? std::exp(reach * draw) : 1 + size * draw), size);
  double chance = (std::log1p(1 / k) / reach + 1 / size) / 2;
  return std::min(contender.job->sample(units[units.size() - size_t(k)], random_) / chance, 1e30);
}

void Contest::estimate(Contender& contender) {
  Stopwatch watch;
  // Later samples are of less work, and so err less.
  if (contender.samples > kSamplesRemembered) contender.samples = std::max(kSamplesRemembered, contender.samples / 2);
  do {
    if (contender.samples && random_.next() % 2 && probe(contender)) continue;
    double whole = contender.effort + sample_rest(contender);
    contender.sampled_effort += (whole - contender.sampled_effort) / ++contender.samples;
  } while (contender.sampling_seconds + watch.seconds() < kSamplingShare * contender.seconds &&
           watch.seconds() < kWorthSampling);
  contender.sampling_seconds += watch.seconds();
}

void Contest::run(Contender& contender, double seconds, int threads, const Workers& workers) {
  const Job& job = *contender.job;
  Slice slice;
  contender.is_on_workers = workers && (contender.is_on_workers || seconds >= kWorthWorkers);
  if (contender.is_on_workers) {
    Data reply = workers(Data::of(contender.number, job.fields(), contender.units, nanoseconds(seconds)));
    for (const Data& outcome : reply[0].list()) {
      if (outcome[0].word() == "again") throw StartAgain();
      if (outcome[0].word() == "too long") throw TooLong(bool(outcome[1].integer()));
      job.add(slice.totals, as_totals(outcome[1]));
      slice.effort += as_seconds(outcome[3]);
    }
    slice.rest = reply[1].list();
  } else {
    slice = job.run(contender.units, threads, after(seconds));
  }
  job.add(slice.totals, contender.totals);
  contender.totals = std::move(slice.totals);
  contender.units = std::move(slice.rest);
  contender.effort += slice.effort;
}

// Returns whether the contender is still in the contest.
bool Contest::work(Contender& contender, double seconds, int threads, const Workers& workers) {
  Stopwatch watch(workers || threads > 1 ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID);
  bool is_long = contender.expected() >= kWorthSampling, is_new = !contender.job;
  try {
    if (auto& search = contender.offer.search) {
      if (!search(after(seconds))) return contender.seconds += watch.seconds(), true;
      search = nullptr;
      contender.seconds = -watch.seconds();  // the job's pace is its own
    }
    if (is_new) {
      auto job = contender.offer.start();
      if (!job) return false;
      begin(contender, std::move(job));
      is_long |= foresee(contender) || (jobs_begun_ > 1 && contender.offer.setup < kQuickSetup);
    }
    // Before a long job gets a long turn, its own sample corrects the first guess.
    if (!contender.units.empty() && !(is_new && is_long)) run(contender, seconds, threads, workers);
    if (contender.units.empty()) {
      answer_ = contender.job->answer(contender.totals);
      winner_ = family_of(contender.name);
    } else if (!foresee(contender) &&
               (contender.samples ? contender.sampling_seconds < kSamplingShare * contender.seconds : is_long)) {
      estimate(contender);
    }
  } catch (const StartAgain&) {
    begin(contender, contender.job->again(contender.totals));
  }
  contender.seconds += watch.seconds();
  return true;
}

// A search may shorten by much the work of the engine that it replaces. So it gets as much time, and some in advance.
Claim Contest::claim_of(const Contender& contender) const {
  double spent = contender.seconds + (contender.job ? contender.least_turn : contender.offer.setup);
  if (!contender.offer.search) return {spent, contender.expected()};
  const Contender& first = *favourite();
  if (!replaces(contender.name, first.name)) return {spent, 16 * first.expected(), false};
  return {std::max(0.0, spent - (first.samples ? kSearchAdvance * first.expected() : 0)), first.expected(), false};
}

void Contest::take_turn(int threads, const Workers& workers) {
  invite();
  std::vector<Claim> claims;
  for (const Contender& contender : contenders_) claims.push_back(claim_of(contender));
  if (auto claim = preparation()) claims.push_back(*claim);
  if (claims.empty() && met_too_long_) throw TooLong(true);
  if (claims.empty()) throw std::invalid_argument("the " + algorithm_ + " engine does not apply to this problem");
  auto [who, seconds] = next_turn(claims);
  if (who == int(contenders_.size())) return block_.polytope ? convert(seconds) : reduce();
  try {
    if (work(contenders_[who], seconds, threads, workers)) {
      std::string begun = contenders_[who].job ? contenders_[who].name : "";
      auto is_replaced = [&](const Contender& it) {
        return !begun.empty() && replaces(begun, it.name) && it.seconds < kWorthKeeping;
      };
      contenders_.erase(std::remove_if(contenders_.begin(), contenders_.end(), is_replaced), contenders_.end());
      return;
    }
  } catch (const TooLong& refusal) {
    if (refusal.certain) throw;
    met_too_long_ = true;
  }
  contenders_.erase(contenders_.begin() + who);
}

bool Contest::advance(double seconds, int threads, const Workers& workers) {
  Stopwatch watch(CLOCK_MONOTONIC);
  bool can_wait = kind_.subject == Subject::kPoints && !block_.polytope && block_.given.has_rows &&
                  presolve_seconds(block_.given) > kQuickPresolve;
  if (!answer_ && invited_.empty() && !can_wait) reduce();
  while (!answer_) {
    take_turn(threads, workers);
    if (watch.seconds() >= seconds) break;
  }
  return answer_.has_value();
}

const Data& Contest::finish(int threads) {
  advance(HUGE_VAL, threads);
  return *answer_;
}

const Contest::Contender* Contest::favourite() const {
  auto sooner = [](const Contender& a, const Contender& b) { return a.expected() < b.expected(); };
  return contenders_.empty() ? nullptr : &*std::min_element(contenders_.begin(), contenders_.end(), sooner);
}

std::optional<double> Contest::share_done() {
  if (!favourite()) return std::nullopt;
  Contender& first = contenders_[favourite() - contenders_.data()];
  if (!first.samples || !first.effort) return std::nullopt;
  Stopwatch watch;
  double allowed = std::min(kLongestProbing, kWorthSampling + kProbingShare * first.seconds - first.probing_seconds);
  while (!first.is_foreseen && !first.units.empty() && first.recapture.hits() < kEnoughHits &&
         watch.seconds() < allowed) {
    if (!probe(first)) first.steady.add(first.effort, sample_rest(first), first.sampled_effort);
  }
  first.probing_seconds += watch.seconds();
  double whole = first.recapture.whole_effort(first.steady.whole_effort(first.sampled_effort));
  return first.effort / std::max(whole, 1.01 * first.effort);
}

Data Contest::works() const {
  Data::List works = idle_works_;
  for (const Contender& it : contenders_) {
    if (!it.job) continue;
    works.push_back(
        Data::of(it.job->fields(), as_data(it.totals), it.units, nanoseconds(it.seconds), nanoseconds(it.effort)));
  }
  return works;
}

void Contest::resume(const Data& works) {
  for (const Data& work : works.list()) {
    Contender contender;
    contender.name = work[0][0].word();
    if (!is_wanted(contender.name)) {
      idle_works_.push_back(work);
      continue;
    }
    begin(contender, restore_job(work[0]));
    contender.job->add(contender.totals, as_totals(work[1]));
    contender.units = work[2].list();
    contender.seconds = as_seconds(work[3]);
    contender.effort = as_seconds(work[4]);
    if (!contender.units.empty() && !foresee(contender)) estimate(contender);
    contenders_.push_back(std::move(contender));
  }
}

}  // namespace toric
