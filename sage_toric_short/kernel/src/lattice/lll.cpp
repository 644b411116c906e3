#include "lattice/lll.h"

#include <cmath>
#include <limits>

#include "support/interrupt.h"

namespace toric {
namespace {

// Schnorr and Euchner's reduction: Gram-Schmidt in floating point, row operations in integers.
template <class Real>
class FloatingReduction {
 public:
  static constexpr int64_t kMostBits = std::numeric_limits<Real>::max_exponent / 2 - 112;  // squares stay in range

  FloatingReduction(Matrix& basis, int measured)
      : basis_(basis),
        size_(basis.rows()),
        measured_(measured),
        rows_(size_t(size_) * measured),
        mu_(size_t(size_) * size_),
        norms_(size_) {}

  // False if the precision does not suffice; the rows are still a basis.
  bool run(int64_t bits) {
    for (int i = 0; i < size_; ++i) load(i);
    int64_t steps = 100 + 4 * (bits + 4) * size_ * size_;
    for (int k = 0; k < size_;) {
      poll_interrupt();
      if (--steps < 0 || !size_reduce(k, bits)) return false;
      if (k > 0 && norms_[k] < (0.9 - mu(k, k - 1) * mu(k, k - 1)) * norms_[k - 1]) {
        basis_.swap_rows(k, k - 1);
        std::swap_ranges(row(k), row(k) + measured_, row(k - 1));
        --k;
      } else {
        ++k;
      }
    }
    return true;
  }

 private:
  Real* row(int i) { return &rows_[size_t(i) * measured_]; }
  Real& mu(int i, int j) { return mu_[size_t(i) * size_ + j]; }

  static Real approximate(const Integer& value) {
    if (value.is_small()) return Real(value.small());
    Integer::Limbs limbs(value);
    Real result = 0;
    for (mp_size_t i = limbs.size; i--;) result = result * 0x1p64 + Real(limbs.data[i]);
    return limbs.negative ? -result : result;
  }
  static Integer exact(Real whole) {
    if (std::abs(whole) < 0x1p62) return int64_t(whole);
    int exponent = std::ilogb(whole) - 60;
    return Integer(int64_t(std::ldexp(whole, -exponent))) * power_of_two(exponent);
  }
  void load(int i) {
    for (int k = 0; k < measured_; ++k) row(i)[k] = approximate(basis_[i][k]);
  }

  // Where the floats cancel, the integers decide.
  Real inner(int i, int j) {
    Real sum = 0, size = 0;
    for (int k = 0; k < measured_; ++k) {
      sum += row(i)[k] * row(j)[k];
      size += std::abs(row(i)[k] * row(j)[k]);
    }
    return size < 0x1p53 || std::abs(sum) > size * 0x1p-20 ? sum : approximate(dot(basis_[i], basis_[j], measured_));
  }

  bool size_reduce(int k, int64_t bits) {
    for (int64_t rounds = 5 + bits / 8; rounds--;) {
      norms_[k] = inner(k, k);
      for (int j = 0; j < k; ++j) {
        Real product = inner(k, j);
        for (int i = 0; i < j; ++i) product -= mu(j, i) * mu(k, i) * norms_[i];
        mu(k, j) = product / norms_[j];
        norms_[k] -= mu(k, j) * product;
      }
      bool changed = false;
      for (int j = k - 1; j >= 0; --j) {
        if (!std::isfinite(mu(k, j))) return false;
        if (std::abs(mu(k, j)) <= 0.51) continue;
        Real factor = std::round(mu(k, j));
        add_multiple(basis_[k], exact(-factor), basis_[j], basis_.columns());
        for (int i = 0; i < j; ++i) mu(k, i) -= factor * mu(j, i);
        changed = true;
      }
      if (!changed) return std::isfinite(norms_[k]);
      load(k);
    }
    return false;
  }

  Matrix& basis_;
  int size_, measured_;
  std::vector<Real> rows_, mu_, norms_;
};

// De Weger's reduction: minors_[i] is the Gram determinant of i rows, and scaled_[i][j] is minors_[j + 1] mu(i, j).
class IntegralReduction {
 public:
  IntegralReduction(Matrix& basis, int measured)
      : basis_(basis), size_(basis.rows()), scaled_(size_, size_), minors_(size_ + 1, 1) {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) {
        poll_interrupt();
        Integer value = dot(basis[i], basis[j], measured);
        for (int k = 0; k < j; ++k) {
          value = ExactDivisor(minors_[k]).cross(minors_[k + 1], value, scaled_[i][k], scaled_[j][k]);
        }
        (j < i ? scaled_[i][j] : minors_[i + 1]) = std::move(value);
      }
    }
  }

  void run() {
    for (int k = 1; k < size_;) {
      poll_interrupt();
      size_reduce(k, k - 1);
      Integer swapped =
          ExactDivisor(minors_[k]).cross(minors_[k + 1], minors_[k - 1], -scaled_[k][k - 1], scaled_[k][k - 1]);
      if (compare_products(swapped, 10, minors_[k], 9) < 0) {
        swap(k, std::move(swapped));
        k = std::max(1, k - 1);
      } else {
        for (int j = k - 2; j >= 0; --j) size_reduce(k, j);
        ++k;
      }
    }
  }

 private:
  void size_reduce(int k, int j) {
    Integer factor = -round_divide(scaled_[k][j], minors_[j + 1]);
    add_multiple(basis_[k], factor, basis_[j], basis_.columns());
    add_multiple(scaled_[k], factor, scaled_[j], j);
    scaled_[k][j].add_product(factor, minors_[j + 1]);
  }

  void swap(int k, Integer minor) {
    basis_.swap_rows(k, k - 1);
    std::swap_ranges(scaled_[k], scaled_[k] + k - 1, scaled_[k - 1]);
    const Integer& corner = scaled_[k][k - 1];
    ExactDivisor divisor(minors_[k]);
    for (int i = k + 1; i < size_; ++i) {
      Integer left = scaled_[i][k - 1], right = scaled_[i][k];
      scaled_[i][k] = divisor.cross(minors_[k + 1], left, corner, right);
      scaled_[i][k - 1] = divisor.cross(minors_[k - 1], right, -corner, left);
    }
    minors_[k] = std::move(minor);
  }

  Matrix& basis_;
  int size_;
  Matrix scaled_;
  Vector minors_;
};

}  // namespace

void lll_reduce(Matrix& basis, int measured) {
  if (basis.rows() < 2) return;
  int64_t bits = basis.largest_bits();
  using Short = FloatingReduction<double>;
  using Long = FloatingReduction<long double>;
  if (bits <= Short::kMostBits ? Short(basis, measured).run(bits)
                               : bits <= Long::kMostBits && Long(basis, measured).run(bits))
    return;
  IntegralReduction(basis, measured).run();
}

}  // namespace toric
