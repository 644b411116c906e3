#include "counting/todd_batch.h"

#include "support/processor.h"

namespace toric {

void ToddBatch::add(ToddSeries& todd, const Residue* slopes, Residue exponent, Residue divisor) {
  Residue* column = &terms_[waiting_];
  for (int j = 0, size = factors_; j < size; ++j) column[j * kBatch] = slopes[j];
  column[factors_ * kBatch] = exponent;
  column[(factors_ + 1) * kBatch] = divisor;
  if (++waiting_ < kBatch) return;
  if (kInstructions == Instructions::kPortable) return add_one_by_one(todd);
#ifdef __x86_64__
  if (!lanes_)
    lanes_.reset((kInstructions == Instructions::kAvx512 ? new_avx512_lanes : new_avx2_lanes)(todd, factors_));
  lanes_->add(terms_.data());
#endif
  waiting_ = 0;
}

void ToddBatch::add_one_by_one(ToddSeries& todd) {
  std::vector<Residue> column(factors_ + 2);
  for (; waiting_; --waiting_) {
    for (int j = 0; j < factors_ + 2; ++j) column[j] = terms_[j * kBatch + waiting_ - 1];
    Residue bottom = todd.field().multiply(todd.set_slopes(column.data(), factors_), column[factors_ + 1]);
    sum_.add(todd.field(), todd.untwisted(column[factors_]), bottom);
  }
}

void ToddBatch::flush(ToddSeries& todd, FractionSum& sum) {
  add_one_by_one(todd);
  sum.add(todd.field(), sum_.numerator, sum_.denominator);
  if (lanes_) lanes_->flush(sum);
}

}  // namespace toric
