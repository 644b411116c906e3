// The cost model of the walk and of Barvinok's decomposition, in nominal seconds. The constants are fitted, within a
// factor of about 3, to one thread on the tables, knapsacks and hulls of benchmarks/.
#pragma once

#include <cmath>

#include "cones/decomposition.h"

namespace toric {

inline double basis_effort(int rows, int dimension) { return 3e-7 + 3e-9 * rows * dimension; }

inline double leaf_effort(double index, int dimension, double weight) {
  return 3e-7 + weight * (dimension + 4) * (2.5e-8 + 5e-9 * index);
}

// A step gives up to `dimension` cones, each of about a quarter of the (1 - 1 / dimension)-th power of the index.
inline double decomposition_effort(double index_bits, int dimension, int largest_leaf, double weight) {
  double leaves = 1, leaf_bits = std::log2(largest_leaf);
  for (; index_bits > leaf_bits && leaves < 1e30; index_bits = index_bits * (dimension - 1) / dimension - 2) {
    leaves *= std::min<double>(dimension, std::exp2(std::min(index_bits, 20.0)));
  }
  return leaves * leaf_effort(std::exp2(std::max(0.0, index_bits)), dimension, weight);
}

// From one random path, so its mean is right. The cone is used up.
inline double decomposition_effort(Cone& cone, const LeafIndices& leaves, double weight, WordStream& random) {
  double count = leaves.contains(cone) ? 1 : Decomposer(leaves).descend(cone, random);
  return count * leaf_effort(leaves.contains(cone) ? leaves.order(cone) : 1, cone.dimension(), weight);
}

// A first guess at the number of bases of so many rows: between the lower and the upper bound theorem.
inline double likely_bases(int rows, int dimension) {
  double half = dimension / 2, spare = rows - dimension, most = 2;
  for (int k = 1; k <= half && most < 1e50; ++k) most *= (spare + k) / k;
  return std::pow(most, 0.6) * std::pow(1 + spare * dimension, 0.4);
}

}  // namespace toric
