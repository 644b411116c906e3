// The quick ways to a volume, which an integral has not: following a unimodular walk, and one vertex for its orbit.
#pragma once

#include "weights/weighted_tally.h"

namespace toric {

// The weight must be 1. The general accumulator takes all else.
std::unique_ptr<Accumulator> volume_accumulator(const WeightedTally& tally, std::unique_ptr<Accumulator> general);

// Of one factor or more, by chains that the processor can overlap.
inline Residue product_of(const PrimeField& field, const Residue* factors, int size) {
  if (size < 4) {
    Residue first = size > 1 ? field.multiply(factors[0], factors[1]) : factors[0];
    return size > 2 ? field.multiply(first, factors[2]) : first;
  }
  Residue a = factors[0], b = factors[1], c = factors[2], d = factors[3];
  int j = 4;
  for (; j + 4 <= size; j += 4) {
    a = field.multiply(a, factors[j]), b = field.multiply(b, factors[j + 1]);
    c = field.multiply(c, factors[j + 2]), d = field.multiply(d, factors[j + 3]);
  }
  if (j < size) a = field.multiply(a, factors[j]);
  if (j + 1 < size) b = field.multiply(b, factors[j + 1]);
  if (j + 2 < size) c = field.multiply(c, factors[j + 2]);
  return field.multiply(field.multiply(a, b), field.multiply(c, d));
}

}  // namespace toric
