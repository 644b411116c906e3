// The constant term at t = 0 of exp(e t) / prod (1 - zeta_j exp(m_j t)) over a prime field, zeta_j a root of unity.
#pragma once

#include <memory>

#include "arithmetic/modular.h"
#include "cones/cone.h"

namespace toric {

// The logarithm of the product is a sum over the factors, so it comes from the power sums of the m_j; one
// exponential then gives the series. Logarithms are kept as t d/dt of themselves, which is what that needs.
class ToddSeries {
 public:
  ToddSeries(const PrimeField& field, int most_factors);

  // Sets the m_j, and returns the product of the -m_j. The results below are to be divided by it. They need the
  // series up to the number of factors, but `twisted` only up to its own highest pole.
  uint64_t set_slopes(const uint64_t* slopes, int factors) { return set_slopes(slopes, factors, factors); }
  uint64_t set_slopes(const uint64_t* slopes, int factors, int degree);

  // With every zeta_j = 1.
  uint64_t untwisted(uint64_t exponent);

  // The sum of that over several exponents, from the power sums of the exponents plus the linear term.
  uint64_t summed(const uint64_t* power_sums);

  // The sum over the nonzero elements g of the group, with zeta_j = zeta^g_j, each weighted by zeta^phases[g].
  uint64_t twisted(uint64_t exponent, const RowGroup& group, const uint8_t* phases);

  // Entry k * order + g is what the element g would give if e^k / k! were 1 and the other powers 0, where e is the
  // exponent plus the linear term. With no group, there is the element zero alone.
  void expand(const RowGroup* group, std::vector<uint64_t>& rows);
  uint64_t linear_term() const { return field_.multiply(logarithm_at_one_[1], slope_sum_); }

  // Tables, by n.
  uint64_t logarithm_at_one(int n) const { return logarithm_at_one_[n]; }
  uint64_t even_logarithm(int n) const { return even_logarithm_[n]; }
  uint64_t inverse(int n) const { return inverses_[n]; }
  uint64_t inverse_factorial(int n) const { return inverse_factorials_[n]; }
  const uint64_t* powers_of_root(int order) { return roots(order).powers.data(); }

 private:
  // For each power of a primitive root: itself, 1 / (zeta - 1), and its logarithm less that of zeta = 1.
  struct Roots {
    std::vector<uint64_t> powers, poles, logarithms;
  };

  const Roots& roots(int order);
  Roots tabulate_roots(int order) const;
  void exponentiate(const uint64_t* logarithm, int degree);
  void exponentiate_even_part();
  template <class Visit>
  void for_each_character(uint64_t linear, const RowGroup& group, Visit visit);
  void tabulate_powers(int degree);

  PrimeField field_;
  int width_, factors_ = 0;
  std::vector<uint64_t> inverse_factorials_, inverses_, logarithm_at_one_, even_logarithm_;
  std::vector<std::shared_ptr<const Roots>> roots_;
  std::vector<uint64_t> slopes_, squares_, powers_, even_sums_, logarithm_, shared_logarithm_, series_;
  std::vector<int> twisted_factors_;
  uint64_t slope_sum_ = 0;
};

}  // namespace toric
