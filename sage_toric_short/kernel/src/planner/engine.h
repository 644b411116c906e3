// What an engine offers to the planner. It enrols itself, so adding one touches only its own folder.
#pragma once

#include "planner/block.h"
#include "planner/job.h"
#include "planner/registry.h"

namespace toric {

// "count" has no parameters, and its answer is an integer.
// "series" has (most_degree, thorough), and its answer is that of rational_series in counting/rational_series.h.
struct Question {
  std::string name;
  Data parameters;
  bool has_one_engine = false;  // the user has named it, so it must not leave the work to another
  // Takes a graph as (the vertices of each colour, the edges), and gives generators of its group. It may be empty.
  std::function<Data(const Data& graph)> automorphisms = {};
};

struct Offer {
  double setup;     // the seconds that `start` takes
  double expected;  // a first guess at the seconds after that; the job's samples then replace it
  // Null if it turns out that the engine does not apply. The block outlives the call, but not the job.
  std::function<std::shared_ptr<const Job>()> start;
  // A search whose end and use cannot be foreseen. It works until the deadline, and returns whether `start` may follow.
  std::function<bool(Clock::time_point deadline)> search = {};
};

struct Engine {
  // An engine is asked as soon as the block has this: the rows as given, or the polytope with that description.
  enum Needs { kGivenRows, kRows, kGenerators };

  std::string name;
  Needs needs;
  // It is asked before every count, however small, so it must take microseconds. None if it does not apply.
  // With kGivenRows the block may be empty or unbounded; an engine that cannot rule out the second does not apply.
  std::optional<Offer> (*offer)(const Block& block, const Question& question);
  std::shared_ptr<const Job> (*restore)(const Data& fields);
  std::string replaces = {};  // the engines that can do no better once this one has begun, as "a, b"
};

inline std::shared_ptr<const Job> restore_job(const Data& fields) {
  return Registry<Engine>::named(fields[0].word()).restore(fields);
}

}  // namespace toric
