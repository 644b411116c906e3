// What the tallies share that evaluate cones along a generic form, modulo primes.
#pragma once

#include "cones/decomposition.h"
#include "counting/evaluator.h"
#include "planner/tally.h"

namespace toric {

// Under the key (period), the totals hold plain residues: a table for each prime, one after the other. Under the empty
// key they hold exact integers, from the simplices that were summed directly.
class ModularTally : public Tally {
 public:
  ModularTally(int dimension, int64_t bits);
  // From the fields (name, primes, form, attempt, ...).
  explicit ModularTally(const Data& fields);

  int dimension() const override { return int(form.size()); }
  LeafIndices leaves() const override;
  double cone_weight() const override { return double(primes.fields.size()); }
  void add(Totals& sum, const Totals& part) const override;

  int attempt() const { return attempt_; }

  PrimeFields primes;
  Vector form;

 protected:
  // The length of one prime's table.
  virtual int64_t table_length(int64_t period) const = 0;
  Data::List first_fields(const char* name) const;
  void take_next_form();

 private:
  int attempt_ = 0;
};

class ModularAccumulator : public Accumulator {
 public:
  explicit ModularAccumulator(const ModularTally& tally) : tally_(tally) {}

  void stand_for(const Orbit& orbit) override;

 protected:
  void read(const Cone& cone);
  bool has_copies() const { return orbit_; }
  Evaluator& evaluator();
  // Its tables, as totals. Throws StartAgain after a pole.
  Totals evaluated();

  const ModularTally& tally_;
  SmallCone small_;

 private:
  std::unique_ptr<Evaluator> evaluator_;
  const Orbit* orbit_ = nullptr;
};

}  // namespace toric
