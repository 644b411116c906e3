// Adds up the values of cones, modulo several primes and along several forms at once.
//
// All that work goes the same way for each prime and each form, so those are what fills the processor's vector lanes.
#pragma once

#include <map>
#include <memory>

#include "arithmetic/modular.h"
#include "counting/small_cone.h"

namespace toric {

// A cone under a symmetry has the value of the cone itself along another form.
struct Copy {
  std::vector<std::vector<Residue>> forms;  // by the prime; affine, with the constant last
  int64_t weight;
};

class Evaluator {
 public:
  virtual ~Evaluator() = default;

  // From now on a cone stands for these copies. Until then it stands for itself, along the form that it was given.
  virtual void set_copies(const std::vector<Copy>& copies) = 0;

  // Adds the constant term, or only the part that has a root of unity, to the table of period 1.
  virtual void add_constant_term(SmallCone& cone, bool only_twisted) = 0;
  // Adds a polynomial in n for each residue of n, to the table of the cone's period. In that, entry
  // residue * (dimension + 1) + k is the coefficient of n^k.
  virtual void add_dilations(SmallCone& cone) = 0;

  // By the period, a table for each prime, one after the other. None if the form has met a pole.
  virtual std::optional<std::map<int64_t, std::vector<Residue>>> tables() = 0;
};

// The primes must outlive it.
std::unique_ptr<Evaluator> evaluator_for(const PrimeFields& primes, int dimension, bool has_copies);
std::unique_ptr<Evaluator> avx2_evaluator(const PrimeFields& primes, int dimension);

}  // namespace toric
