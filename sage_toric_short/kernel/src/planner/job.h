// One engine's work on one question, as a sum over units. Threads, executors and checkpoints all go through it.
#pragma once

#include <map>
#include <optional>

#include "arithmetic/modular.h"
#include "planner/data.h"
#include "support/task_pool.h"

namespace toric {

// What units add up to. Only the job knows what the keys and the entries mean.
using Totals = std::map<Vector, Vector>;

// Adds the entries under equal keys, as integers.
void add_entries(Totals& sum, const Totals& part);

// Effort is counted in nominal seconds, by each engine's own cost model. It guides choices, and decides no answer.
struct Slice {
  Totals totals;
  std::vector<Data> rest;
  double effort = 0;
};

struct Forecast {
  double effort;      // in all the units
  double least_turn;  // before `run` can first stop
};

// A part of the whole, drawn uniformly.
struct Probe {
  double effort;
  bool is_done;
};

// A choice that was to be generic is not, or the primes are too few: the job must give way to its `again`.
struct StartAgain : std::exception {};

// The answer is too long to write out. Unless that is certain, it is only this engine's bound that says so.
struct TooLong : std::exception {
  explicit TooLong(bool certain) : certain(certain) {}
  bool certain;
};

// Immutable, and safe to use from several threads.
class Job {
 public:
  virtual ~Job() = default;

  // The engine's name, and then all that decides what a unit contributes: on any machine, in any later release, and
  // however the unit is split further.
  virtual Data fields() const = 0;
  virtual std::vector<Data> whole() const = 0;

  // Works on the units, from the back, and hands back what is left of them at the deadline. It always makes progress.
  virtual Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const = 0;
  // A quick guess at the effort in a unit. It may be random, if its mean is right.
  virtual double sample(const Data& unit, WordStream& random) const = 0;
  // A few of them, if the job can draw any. The units are all that is left after this effort.
  virtual std::vector<Probe> probe(const std::vector<Data>& /*units*/, double /*effort*/, WordStream&) const {
    return {};
  }
  // For a job that knows its cost. It must take microseconds, and then replaces the samples.
  virtual std::optional<Forecast> forecast(const std::vector<Data>& /*units*/) const { return std::nullopt; }

  virtual void add(Totals& sum, const Totals& part) const { add_entries(sum, part); }
  // From the totals of all units, in the form that the question states.
  virtual Data answer(const Totals& totals) const = 0;
  // After StartAgain, with the totals so far.
  virtual std::shared_ptr<const Job> again(const Totals&) const { throw std::logic_error("the job has no other try"); }
};

}  // namespace toric
