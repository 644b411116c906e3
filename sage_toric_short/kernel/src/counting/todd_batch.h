// The sum of many constant terms without roots of unity, eight at a time in the processor's vector lanes.
#pragma once

#include "counting/todd.h"

namespace toric {

constexpr int kBatch = 8;

// The part that is compiled for each set of vector instructions.
class BatchLanes {
 public:
  virtual ~BatchLanes() = default;
  // Rows of kBatch, in which a column belongs to one term: the slopes, the exponent, the divisor.
  virtual void add(const Residue* terms) = 0;
  virtual void flush(FractionSum& sum) = 0;
};
BatchLanes* new_avx2_lanes(const ToddSeries& todd, int factors);
BatchLanes* new_avx512_lanes(const ToddSeries& todd, int factors);

class ToddBatch {
 public:
  ToddBatch(const PrimeField& field, int factors) : factors_(factors), terms_((factors + 2) * kBatch), sum_(field) {}

  // Adds the constant term of exp(exponent t) / prod (1 - exp(slopes[j] t)), over the divisor.
  void add(ToddSeries& todd, const Residue* slopes, Residue exponent, Residue divisor);
  // Moves all that was added into the sum. It is the last call.
  void flush(ToddSeries& todd, FractionSum& sum);

 private:
  void add_one_by_one(ToddSeries& todd);

  int factors_, waiting_ = 0;
  std::vector<Residue> terms_;
  std::unique_ptr<BatchLanes> lanes_;
  FractionSum sum_;
};

}  // namespace toric
