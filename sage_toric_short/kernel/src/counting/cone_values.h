// What a cone of small index contributes to a count: an average over the characters of a dual cone, or a sum over the
// points in the fundamental parallelepiped of a primal one.
#pragma once

#include "counting/todd_batch.h"

namespace toric {

// A cone under x = exp(index form t), in integers, ready to be read in any field. Scaling t by the index clears
// the denominators and changes no constant term.
class SpecializedCone {
 public:
  void assign(const Cone& cone, const Vector& form);

  // Adds its constant term: the part that has no root of unity to the batch, and the rest to the sum.
  void add_constant_term(const PrimeField& field, ToddSeries& todd, ToddBatch& batch, FractionSum& sum);

  // Loads the cone into `todd`, and returns what its results are to be divided by.
  uint64_t load(const PrimeField& field, ToddSeries& todd);
  // The slope of the point origin + z is origin_slope plus the sum of the a_j z times the slopes.
  const uint64_t* slopes() const { return slopes_.data(); }
  uint64_t origin_slope(const PrimeField& field) const {
    return field.multiply(field.from(group_.order()), field.scaled(origin_value_));
  }

  // Places the corner of the cone where the a_j take these values, modulo the index.
  void set_corner(const int* values);
  // Dual: the exponent of each character there.
  const uint8_t* phases() const { return phases_.data(); }
  // Primal: the sums over the points of (start + their slope from the corner)^k, for k up to the dimension.
  void power_sums(const PrimeField& field, const uint64_t* slopes, uint64_t start, uint64_t* sums);
  const RowGroup& group() const { return group_; }

 private:
  void read_slopes(const PrimeField& field);
  void assign_slopes(const Cone& cone, const Vector& form);

  int sign_ = 1, size_ = 0;
  bool primal_ = false;
  std::vector<Wide> wide_slopes_;
  Vector big_slopes_;  // used where the slopes outgrow 128 bits
  Vector least_values_;
  Integer origin_value_;
  RowGroup group_;
  std::vector<uint8_t> phases_, excesses_;
  std::vector<int> residues_;
  std::vector<uint64_t> slopes_, scratch_, bases_, powers_;
};

}  // namespace toric
