// What the tallies share that evaluate cones along the exponentials of a weight, modulo primes.
#pragma once

#include "planner/tally.h"
#include "weights/leaf_series.h"

namespace toric {

// Primes whose product exceeds 2^(bits + 1), and numbers in general position. Each attempt has other ones of both: a
// prime that divides a denominator of the polytope would defeat every form.
PrimeFields primes_for_attempt(int64_t bits, int attempt);
Vector generic_for_attempt(const Weight& weight, int attempt);
// Primes as a job's field, and back.
Vector moduli_of(const PrimeFields& primes);
PrimeFields primes_in(const Data& list);

// Its fields begin (name, dimension, weight, primes, generic numbers, attempt). Under a key that has a table, the
// totals hold plain residues: one table for each prime. Under other keys they hold integers.
class WeightedTally : public Tally {
 public:
  WeightedTally(std::shared_ptr<const Weight> weight, int64_t bits);
  explicit WeightedTally(const Data& fields);

  int dimension() const override { return weight->dimension(); }
  LeafIndices leaves() const override { return weight->leaves(primes.root_orders); }
  double cone_weight() const override;
  void add(Totals& sum, const Totals& part) const override;

  const Vector& generic() const { return generic_; }
  int attempt() const { return attempt_; }
  std::vector<SeriesTables> tables() const;
  // The totals of sums that are by prime, and then by output. Throws StartAgain if one has met a pole.
  Vector residues(const std::vector<FractionSum>& sums) const;
  // The integers that such totals stand for, once they are multiplied by the scale.
  Vector integers(const Totals& totals, const Integer& scale = 1) const;

  std::shared_ptr<const Weight> weight;
  PrimeFields primes;
  Weight::Source exponentials;

 protected:
  // Of one prime's table; 0 if the key has none.
  virtual int64_t table_length(const Vector& key) const = 0;
  Data::List first_fields(const char* name) const;
  int64_t capacity() const { return int64_t(primes.fields.size()) * kPrimeBits - 1; }
  void take_next_attempt(int64_t bits);

 private:
  Vector generic_;
  int attempt_ = 0;
};

}  // namespace toric
