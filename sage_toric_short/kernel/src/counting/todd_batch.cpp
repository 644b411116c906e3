#include "counting/todd_batch.h"

#include "support/processor.h"

namespace toric {

ToddBatch::ToddBatch(const PrimeField& field, const ToddSeries& todd, int factors)
    : field_(field),
      factors_(factors),
      to_lanes_(field.from(1 << 23)),
      linear_logarithm_(field.multiply(todd.logarithm_at_one(1), to_lanes_)),
      constants_(3 * (factors + 1)),
      terms_((factors + 2) * kBatch),
      sums_(2 * kBatch),
      sum_(field) {
  for (int n = 0; n <= factors; ++n) {
    constants_[n] = field.multiply(todd.even_logarithm(n), to_lanes_);
    constants_[factors + 1 + n] = field.multiply(todd.inverse(n), to_lanes_);
    constants_[2 * (factors + 1) + n] = field.multiply(todd.inverse_factorial(n), to_lanes_);
  }
  std::fill_n(&sums_[kBatch], kBatch, 1);
}

// The slopes and the exponent need no change of radix: scaling t changes no constant term.
void ToddBatch::add(ToddSeries& todd, const uint64_t* slopes, uint64_t exponent, uint64_t divisor) {
  for (int j = 0; j < factors_; ++j) terms_[j * kBatch + waiting_] = slopes[j];
  terms_[factors_ * kBatch + waiting_] = exponent;
  terms_[(factors_ + 1) * kBatch + waiting_] = divisor;
  if (++waiting_ < kBatch) return;
  if (kInstructions == Instructions::kPortable) return add_one_by_one(todd);

  for (int i = 0; i < kBatch; ++i) {
    uint64_t& entry = terms_[(factors_ + 1) * kBatch + i];
    entry = field_.multiply(entry, to_lanes_);
  }
  scratch_.resize(2 * size_t(factors_ + 2) * (factors_ / 4 + 5));
  const uint64_t* constants = constants_.data();
  BatchData data{factors_,
                 field_.prime(),
                 -word_inverse(field_.prime()),
                 field_.multiply(field_.one(), to_lanes_),
                 linear_logarithm_,
                 constants,
                 constants + factors_ + 1,
                 constants + 2 * (factors_ + 1),
                 terms_.data(),
                 sums_.data(),
                 scratch_.data()};
#ifdef __x86_64__
  (kInstructions == Instructions::kAvx512 ? add_batch_avx512 : add_batch_avx2)(data);
#endif
  waiting_ = 0;
}

void ToddBatch::add_one_by_one(ToddSeries& todd) {
  std::vector<uint64_t> column(factors_ + 2);
  for (; waiting_; --waiting_) {
    for (int j = 0; j < factors_ + 2; ++j) column[j] = terms_[j * kBatch + waiting_ - 1];
    uint64_t bottom = field_.multiply(todd.set_slopes(column.data(), factors_), column[factors_ + 1]);
    sum_.add(field_, todd.untwisted(column[factors_]), bottom);
  }
}

void ToddBatch::flush(ToddSeries& todd, FractionSum& sum) {
  add_one_by_one(todd);
  sum.add(field_, sum_.numerator, sum_.denominator);
  for (int i = 0; i < kBatch; ++i) {
    // The lanes leave out the sign of the product of the -m_j.
    uint64_t top = field_.residue(sums_[i]);
    sum.add(field_, factors_ % 2 ? field_.subtract(0, top) : top, field_.residue(sums_[kBatch + i]));
  }
}

}  // namespace toric
