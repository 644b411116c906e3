// The kernel's Chinese remainders, lattice reduction and series products,
// beside FLINT's: `make bench-flint`.
#include <flint/fmpz_lll.h>
#include <flint/fmpz_poly.h>

#include <cstdio>
#include <ctime>

#include "arithmetic/modular.h"
#include "counting/rational_series.h"
#include "lattice/lll.h"

using namespace toric;

namespace {

WordStream words(0);

template <class Call> double microseconds(const Call &call) {
  long runs = 0, began = clock();
  for (long batch = 1; clock() - began < CLOCKS_PER_SEC / 10; batch *= 2) {
    for (long k = 0; k < batch; ++k, ++runs)
      call();
  }
  return 1e6 * double(clock() - began) / CLOCKS_PER_SEC / double(runs);
}

void report(const std::string &work, double ours, double theirs) {
  std::printf("%-52s %10.2f %10.2f %6.2f\n", work.c_str(), ours, theirs,
              theirs / ours);
}

void set(fmpz_t target, const Integer &value) {
  Integer::Limbs limbs(value);
  fmpz_zero(target);
  if (limbs.size)
    fmpz_set_ui_array(target, limbs.data, limbs.size);
  if (limbs.negative)
    fmpz_neg(target, target);
}

Integer random_integer(int bits) {
  Integer value = 1;
  for (int k = 1; k < bits; ++k)
    value = value + value + int64_t(words.next() % 2);
  return value;
}

void chinese_remainders(int count) {
  PrimeFields primes(count * kPrimeBits);
  std::vector<Residue> images;
  std::vector<mp_limb_t> moduli, residues;
  for (const PrimeField &field : primes.fields) {
    images.push_back(field.from(int64_t(words.next() >> 8)));
    moduli.push_back(field.prime()),
        residues.push_back(field.lift(images.back()));
  }
  fmpz_comb_t comb;
  fmpz_comb_temp_t scratch;
  fmpz value = 0;
  fmpz_comb_init(comb, moduli.data(), count),
      fmpz_comb_temp_init(scratch, comb);
  report("Chinese remainders, " + std::to_string(count) + " primes",
         microseconds([&] { primes.reconstruct(images); }), microseconds([&] {
           fmpz_multi_CRT_ui(&value, residues.data(), comb, scratch, 1);
         }));
}

// The lattice of a knapsack's cone.
void reduction(int size, int bits) {
  Matrix basis(size, size);
  fmpz_mat_t given, reduced;
  fmpz_mat_init(given, size, size), fmpz_mat_init(reduced, size, size);
  Integer index = random_integer(bits + 1);
  for (int k = 0; k < size; ++k)
    basis[k][k] = index;
  for (int k = 0; k < size; ++k)
    basis[0][k] = k ? random_integer(bits) : 1;
  for (int k = 0; k < size * size; ++k)
    set(fmpz_mat_entry(given, k / size, k % size), basis[k / size][k % size]);
  fmpz_lll_t context;
  fmpz_lll_context_init(context, 0.9, 0.51, Z_BASIS, APPROX);
  auto ours = [&] {
    Matrix copy = basis;
    lll_reduce(copy);
  };
  report("LLL, dimension " + std::to_string(size) + ", " +
             std::to_string(bits) + " bits",
         microseconds(ours), microseconds([&] {
           fmpz_mat_set(reduced, given), fmpz_lll_d(reduced, nullptr, context);
         }));
}

// Counts times the denominator (1 - t)^times ... (1 - t^periods)^times, which
// FLINT is given in expanded form.
void series_product(int periods, int times, int bits) {
  int length = times * periods * (periods + 1) / 2;
  Vector counts(length), denominator(length);
  auto multiply = [&](Vector series) {
    for (int k = 1; k <= periods; ++k)
      multiply_by_binomial(series, k, times);
    return series;
  };
  denominator[0] = 1, denominator = multiply(denominator);
  fmpz_poly_t left, right, product;
  fmpz_poly_init(left), fmpz_poly_init(right), fmpz_poly_init(product);
  fmpz entry = 0;
  for (int n = 0; n < length; ++n) {
    set(&entry, counts[n] = random_integer(bits)),
        fmpz_poly_set_coeff_fmpz(left, n, &entry);
    set(&entry, denominator[n]), fmpz_poly_set_coeff_fmpz(right, n, &entry);
  }
  report("a series of " + std::to_string(length) +
             " terms times its denominator",
         microseconds([&] { multiply(counts); }),
         microseconds([&] { fmpz_poly_mullow(product, left, right, length); }));
}

} // namespace

int main() {
  std::printf("%-52s %10s %10s %6s\n", "microseconds", "ours", "FLINT",
              "ratio");
  for (int count : {2, 10, 100, 1000})
    chinese_remainders(count);
  reduction(3, 100), reduction(6, 16), reduction(9, 12), reduction(20, 12),
      reduction(3, 1000);
  series_product(3, 4, 40), series_product(8, 4, 100),
      series_product(40, 3, 200);
}
