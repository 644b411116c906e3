// The affine maps that keep a polytope and its lattice, as permutations of its rows.
#pragma once

#include "arithmetic/modular.h"
#include "planner/data.h"
#include "polyhedra/tableau.h"

namespace toric {

using Permutation = std::vector<uint8_t>;
using RowSet = UnsignedWide;
constexpr int kMostSymmetricRows = 128;

Permutation identity_permutation(int size);
// First the inner, then the outer.
Permutation composed(const Permutation& outer, const Permutation& inner);
RowSet image(const Permutation& permutation, RowSet rows);
std::vector<std::vector<int>> cycles(const Permutation& permutation);
// Elements of the group, each a product of a few earlier ones.
std::vector<Permutation> random_elements(const std::vector<Permutation>& generators, int count, WordStream& random);

// The rows of a polytope of full dimension.
struct MarkedRows {
  // A coloured graph whose group holds the symmetries; its first vertices are the rows. None if it is plain to see
  // that they are few.
  std::optional<Data> graph() const;

  // Whether some integral affine map takes each row to its image, decided exactly. The tableau is any basis of the
  // rows.
  bool is_symmetry(const Permutation& permutation, const Tableau& basis) const;
  // Those of the graph's automorphisms that are symmetries, and some products of the others that are.
  std::vector<Permutation> symmetries_among(const Data& automorphisms, const Tableau& basis) const;
  // From the first entries of a list.
  Permutation permutation_in(const Data& list) const;

  Matrix rows;
  RowSet strict = 0;
};

}  // namespace toric
