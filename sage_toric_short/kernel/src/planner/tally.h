// How a stream is added up to an answer. A kind of question enrols itself, as an engine does.
#pragma once

#include "planner/engine.h"
#include "planner/stream.h"

namespace toric {

class Accumulator : public Visitor {
 public:
  virtual Totals totals() = 0;
};

// The part of a job that is the question's own, whichever stream feeds it.
class Tally : public Appetite {
 public:
  // The question's name, and then the rest.
  virtual Data fields() const = 0;
  virtual int dimension() const = 0;
  virtual std::unique_ptr<Accumulator> accumulator() const = 0;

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
  bool takes_orbits = false;  // whether one vertex may stand for its images under the polytope's symmetries
  // A guess at the seconds for one cone, within which no turn can end. Null if they are never many.
  double (*cone_seconds)(const Polytope& polytope, const Data& parameters) = nullptr;
};

inline const QuestionKind& kind_of(const Question& question) { return Registry<QuestionKind>::named(question.name); }
// For work that is like so many cones in all, of which the first `at_once` take one turn.
inline Offer with_weight(Offer offer, double cones, double at_once, const Block& block, const Question& question) {
  auto guess = kind_of(question).cone_seconds;
  double seconds = guess ? guess(*block.polytope, question.parameters) : 0;
  offer.setup += seconds * at_once, offer.expected += seconds * cones;
  return offer;
}
inline std::shared_ptr<const Tally> tally_for(const Block& block, const Question& question) {
  return kind_of(question).tally(*block.polytope, question.parameters);
}

// The job in which a stream feeds a tally. Its fields are the stream's, with the tally's as one more.
std::shared_ptr<const Job> stream_job(std::shared_ptr<const Stream> stream, std::shared_ptr<const Tally> tally);
std::shared_ptr<const Tally> tally_in(const Data& job_fields);

}  // namespace toric
