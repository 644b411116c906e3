#include "arithmetic/rows.h"

#include "support/processor.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace toric {
namespace {

bool is_short(const Integer& value) { return value.is_small() && std::abs(value.small()) < 1 << 30; }

}  // namespace

Elimination::Elimination(const Integer* pivot_row, int size, int column, const Integer& divisor, int first_short)
    : pivot_row_(pivot_row),
      size_(size),
      column_(column),
      first_short_(first_short),
      divisor_(divisor),
      rescales_(pivot_row[column] != divisor) {
  if (kInstructions == Instructions::kPortable || !is_short(divisor)) return;
  if (!std::all_of(pivot_row + first_short, pivot_row + size, is_short)) return;
  short_divisor_ = divisor.small();
  shift_ = __builtin_ctzll(short_divisor_);
  inverse_ = word_inverse(short_divisor_ >> shift_);
}

void Elimination::change(Integer* row) const {
  Integer factor = row[column_];
  auto change_entries = [&](int begin, int end) {
    for (int k = begin; k < end; ++k) {
      if (row[k] || pivot_row_[k]) row[k] = divisor_.cross(row[k], pivot_row_[column_], factor, pivot_row_[k]);
    }
  };
  change_entries(0, first_short_);
  change_entries(short_divisor_ && is_short(factor) ? change_short_entries(row, factor.small()) : first_short_, size_);
  row[column_] = std::move(factor);
}

#ifdef __x86_64__

// These read an Integer's word: twice its value, unless it is odd.
namespace {

__attribute__((target("avx2"))) __m256i first_lanes(int count) {
  return _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_setr_epi64x(0, 1, 2, 3));
}

__attribute__((target("avx2"))) __m256i load(const Integer* entries, __m256i lanes) {
  return _mm256_maskload_epi64(reinterpret_cast<const long long*>(entries), lanes);
}

// Whether all words are even, and within `bits` bits and a sign.
__attribute__((target("avx2"))) bool fit(__m256i words, int bits) {
  return _mm256_testz_si256(_mm256_add_epi64(words, _mm256_set1_epi64x(1LL << bits)),
                            _mm256_set1_epi64x(-(2LL << bits) | 1));
}

__attribute__((target("avx2"))) bool short_product_by_fours(const Vector& vector, const Matrix& matrix, Wide* product) {
  for (int j = 0; j < matrix.columns(); j += 4) {
    __m256i lanes = first_lanes(matrix.columns() - j), low = _mm256_setzero_si256(), high = low;
    for (int k = 0; k < matrix.rows(); ++k) {
      __m256i words = load(matrix[k] + j, lanes);
      if (!fit(words, 21)) return false;
      low += _mm256_mul_epi32(words, _mm256_set1_epi32(int(vector[k].small() & ((1 << 28) - 1))));
      high += _mm256_mul_epi32(words, _mm256_set1_epi32(int(vector[k].small() >> 28)));
    }
    for (int i = 0; i < 4 && j + i < matrix.columns(); ++i) product[j + i] = Wide(high[i]) * (1 << 27) + low[i] / 2;
  }
  return true;
}

}  // namespace

// Returns the first entry that it has not changed.
__attribute__((target("avx2"))) int Elimination::change_short_entries(Integer* row, int64_t factor) const {
  const __m256i scale = _mm256_set1_epi64x(pivot_row_[column_].small()), factors = _mm256_set1_epi64x(factor);
  const __m256i divisor = _mm256_set1_epi64x(short_divisor_), inverse = _mm256_set1_epi64x(int64_t(inverse_));
  const Integer* pivot_row = pivot_row_;
  const int size = size_, shift = shift_;
  const bool divides = short_divisor_ != 1;
  for (int k = first_short_; k < size; k += 4) {
    __m256i lanes = first_lanes(size - k), words = load(row + k, lanes);
    if (!fit(words, 31)) return k;
    __m256i result = _mm256_mul_epi32(words, scale) - _mm256_mul_epi32(load(pivot_row + k, lanes), factors);
    if (divides) {
      // The quotient modulo 2^32 is the quotient, if multiplying back says so.
      __m256i quotient = _mm256_mul_epu32(_mm256_srli_epi64(result, shift), inverse);
      __m256i error = _mm256_mul_epi32(quotient, divisor) ^ result;
      if (!_mm256_testz_si256(error, error)) return k;
      result = _mm256_mul_epi32(quotient, _mm256_set1_epi64x(1));
    }
    if (k + 4 <= size) {
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(row + k), result);
    } else {
      _mm256_maskstore_epi64(reinterpret_cast<long long*>(row + k), lanes, result);
    }
  }
  return size;
}

bool short_product(const Vector& vector, const Matrix& matrix, Wide* product) {
  return kInstructions != Instructions::kPortable && matrix.rows() <= 1 << 11 &&
         short_product_by_fours(vector, matrix, product);
}

#else

int Elimination::change_short_entries(Integer*, int64_t) const { return first_short_; }
bool short_product(const Vector&, const Matrix&, Wide*) { return false; }

#endif

}  // namespace toric
