// The engines that apply to one block take turns, until one of them has the answer.
#pragma once

#include <set>

#include "planner/recapture.h"
#include "planner/scheduler.h"
#include "planner/steady_mean.h"
#include "planner/tally.h"

namespace toric {

// What became of some units on a worker: ("done", totals, rest, effort), ("again",) or ("too long", certain).
Data run_units(const Data& job_fields, const Data& units, int threads, double seconds);

class Contest {
 public:
  // Takes (a number for the job, its fields, its units, seconds), and has workers call run_units. Gives (what became
  // of some units, all the units that are left). A job that has once gone there stays there.
  using Workers = std::function<Data(const Data& request)>;

  // With an `algorithm`, that engine alone is asked.
  Contest(Block block, Question question, std::string algorithm = {});

  // Gives out turns for about so long, and returns whether there is an answer. If it throws, no work is counted
  // twice or lost. Throws TooLong, or invalid_argument if no engine applies.
  bool advance(double seconds, int threads, const Workers& workers = {});
  const Data& finish(int threads);

  const Data& answer() const { return answer_.value(); }
  // The engine that answered, or "presolve".
  const std::string& winner() const { return winner_; }
  // Of the engine that is expected to finish first; none while that is not known. It may take time to find out.
  std::optional<double> share_done();

  // For each job begun: (fields, totals, units, seconds, effort).
  Data works() const;
  void resume(const Data& works);

 private:
  struct Contender {
    std::string name;
    Offer offer{};
    std::shared_ptr<const Job> job;
    Totals totals;
    std::vector<Data> units;
    double seconds = 0, effort = 0;
    Recapture recapture;
    SteadyMean steady;
    double sampled_effort = 0, probing_seconds = 0, samples = 0, sampling_seconds = 0, least_turn = 0;
    int number = 0;
    bool is_on_workers = false, is_foreseen = false;

    double whole_effort() const { return recapture.whole_effort(sampled_effort); }
    double expected() const;
  };

  bool is_wanted(const std::string& engine) const;
  const Contender* favourite() const;
  void invite();
  void reduce();
  void convert(double seconds);
  std::optional<Claim> preparation() const;
  Claim claim_of(const Contender& contender) const;
  void take_turn(int threads, const Workers& workers);
  bool work(Contender& contender, double seconds, int threads, const Workers& workers);
  void run(Contender& contender, double seconds, int threads, const Workers& workers);
  void begin(Contender& contender, std::shared_ptr<const Job> job);
  bool foresee(Contender& contender);
  double sample_rest(const Contender& contender);
  void estimate(Contender& contender);
  bool probe(Contender& contender);

  Block block_;
  Question question_;
  const QuestionKind& kind_;
  std::string algorithm_, winner_;
  std::optional<Data> answer_;
  std::vector<Contender> contenders_;
  Data::List idle_works_;  // of engines that were not asked for this time
  std::set<const Engine*> invited_;
  std::optional<DoubleDescription> conversion_;
  double conversion_seconds_ = 0;
  bool may_convert_ = true, met_too_long_ = false;
  int jobs_begun_ = 0;
  WordStream random_{0};
};

}  // namespace toric
