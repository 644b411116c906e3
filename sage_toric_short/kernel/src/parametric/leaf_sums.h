// The sum over many leaves, modulo a prime, of an even or odd polynomial in an affine form of the parameters.
#pragma once

#include <memory>

#include "arithmetic/modular.h"

namespace toric {

// Both tables are by the entry and then by the leaf.
struct LeafTable {
  // The widest lanes divide it. Leaves that only fill up have the polynomial 0.
  static constexpr size_t kLeafMultiple = 4;

  size_t leaves;
  int width, degree;
  std::vector<Residue> forms;
  std::vector<Residue> coefficients;  // of every other power, from the top
};

class LeafSums {
 public:
  virtual ~LeafSums() = default;
  // The offsets, if not null, are added to the leaves' forms.
  virtual Residue total(const Residue* point, const Residue* offsets) = 0;
};

// With the widest instructions that the processor has.
std::unique_ptr<LeafSums> leaf_sums(const PrimeField& field, const LeafTable& table);
LeafSums* new_avx2_leaf_sums(const PrimeField& field, const LeafTable& table);

}  // namespace toric
