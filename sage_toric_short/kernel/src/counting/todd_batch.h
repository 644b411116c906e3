// The sum of many constant terms without roots of unity, eight at a time in the processor's vector lanes.
#pragma once

#include "counting/todd.h"

namespace toric {

constexpr int kBatch = 8;

// What the vector routines work on. Their Montgomery radix is 2^87. A column belongs to one term.
struct BatchData {
  int factors;
  uint64_t prime, negated_inverse, one, linear_logarithm;
  const uint64_t *even_logarithm, *inverses, *inverse_factorials;
  const uint64_t* terms;  // rows of kBatch: the slopes, the exponent, the divisor
  uint64_t* sums;         // rows of kBatch: the numerators, the denominators
  void* scratch;
};
void add_batch_avx2(const BatchData& data);
void add_batch_avx512(const BatchData& data);

class ToddBatch {
 public:
  ToddBatch(const PrimeField& field, const ToddSeries& todd, int factors);

  // Adds the constant term of exp(exponent t) / prod (1 - exp(slopes[j] t)), over the divisor.
  void add(ToddSeries& todd, const uint64_t* slopes, uint64_t exponent, uint64_t divisor);
  // Moves all that was added into the sum.
  void flush(ToddSeries& todd, FractionSum& sum);

 private:
  struct alignas(64) Line {
    uint64_t words[kBatch];
  };

  void add_one_by_one(ToddSeries& todd);

  PrimeField field_;
  int factors_, waiting_ = 0;
  uint64_t to_lanes_;  // the factor from the field's radix to theirs
  uint64_t linear_logarithm_;
  std::vector<uint64_t> constants_, terms_, sums_;
  std::vector<Line> scratch_;
  FractionSum sum_;
};

}  // namespace toric
