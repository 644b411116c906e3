// How the streams of cones and of simplices are added up. A kind of question enrols itself, as an engine does.
#pragma once

#include "planner/engine.h"

namespace toric {

struct Cone;
struct LeafIndices;
class Simplex;

// One thread's sum over one slice.
class Accumulator {
 public:
  virtual ~Accumulator() = default;

  virtual void add(const Cone& cone) = 0;
  // Adds a simplex directly: those of its steps in [begin, end).
  virtual void add(const Simplex& simplex, int64_t begin, int64_t end) = 0;
  virtual Totals totals() = 0;
};

// The part of a job that is the question's own, whichever stream feeds it.
class Tally {
 public:
  virtual ~Tally() = default;

  // The question's name, and then the rest.
  virtual Data fields() const = 0;
  virtual int dimension() const = 0;
  virtual std::unique_ptr<Accumulator> accumulator() const = 0;

  // Where Barvinok's decomposition may stop; and the effort of a cone there, over that of a count modulo one prime.
  virtual LeafIndices leaves() const = 0;
  virtual double cone_weight() const = 0;
  // How many steps it takes to add a simplex directly; 0 if only its cones will do.
  virtual int64_t steps(const Simplex& simplex) const = 0;
  // Whether the simplices may be those of a smaller copy of the polytope, whose vertices are integral or not.
  virtual bool takes_factor(bool integral) const = 0;

  // As for a job.
  virtual void add(Totals& sum, const Totals& part) const = 0;
  virtual Data answer(const Totals& totals) const = 0;
  virtual std::shared_ptr<const Tally> again(const Totals& totals) const = 0;
};

struct QuestionKind {
  std::string name;
  Subject subject;
  // The answer, if it takes no engine. There must be one unless the polytope is bounded and has a dimension.
  std::optional<Data> (*obvious)(const Polytope& polytope, const Data& parameters);
  std::shared_ptr<const Tally> (*tally)(const Polytope& polytope, const Data& parameters);
  std::shared_ptr<const Tally> (*restore)(const Data& fields);
};

inline const QuestionKind& kind_of(const Question& question) { return Registry<QuestionKind>::named(question.name); }
inline std::shared_ptr<const Tally> restore_tally(const Data& fields) {
  return Registry<QuestionKind>::named(fields[0].word()).restore(fields);
}

// A job that feeds a tally.
class TallyJob : public Job {
 public:
  explicit TallyJob(std::shared_ptr<const Tally> tally) : tally_(std::move(tally)) {}

  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override;
  void add(Totals& sum, const Totals& part) const override { tally_->add(sum, part); }
  Data answer(const Totals& totals) const override { return tally_->answer(totals); }

 protected:
  // Feeds one unit to the accumulator and adds its effort. Returns what is left once `should_yield` holds.
  virtual std::vector<Data> feed(const Data& unit, Accumulator& accumulator, double& effort,
                                 const ShouldYield& should_yield) const = 0;

  template <class Self>
  static std::shared_ptr<const Job> with_next_tally(const Self& job, const Totals& totals) {
    auto next = std::make_shared<Self>(job);
    next->tally_ = job.tally_->again(totals);
    return next;
  }

  std::shared_ptr<const Tally> tally_;
};

}  // namespace toric
