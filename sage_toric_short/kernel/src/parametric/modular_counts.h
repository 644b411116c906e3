// Many counts in one chamber. Modulo a prime, each leaf is a polynomial in one form of the parameters and their floors.
#pragma once

#include "parametric/leaf_sums.h"
#include "parametric/leaves.h"

namespace toric {

class ModularCounts {
 public:
  // The family's dimension must be positive.
  ModularCounts(const Family& family, Corners corners);

  // The point (1, q) must lie in the closure of the chamber.
  Integer count(const Vector& point);

 private:
  struct Table {
    std::unique_ptr<LeafSums> sums;
    std::vector<Residue> floor_slopes;  // one for each of the floor_numbers_
  };

  std::optional<Table> tabulate(const PrimeField& field, int attempt) const;
  int64_t count_bits(const Vector& point) const;

  int dimension_, width_;
  Corners corners_;
  std::vector<const Vertex*> lowest_, highest_;  // by the coordinate: one basis is extreme throughout a chamber
  Floors floors_;
  std::vector<int> floor_counts_, floor_numbers_;  // by the leaf; and one leaf's after another's
  std::map<int64_t, PrimeFields> primes_;
  std::map<uint64_t, Table> tables_;
};

}  // namespace toric
