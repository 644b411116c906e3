// A list of lattice vectors as binomials, whose positive parts lead, and division by them.
#pragma once

#include <optional>

#include "arithmetic/matrix.h"

namespace toric {

// Where the entries have this sign, folded into one word: a quick test that a vector cannot divide another.
uint64_t sign_mask(const Vector& v, int sign);

// The positive part of a vector, as words that are in the order of its entries and may only make false ties.
void append_keys(const Vector& v, int sign, std::vector<int64_t>& keys);

class Moves {
 public:
  void add(Vector move);
  size_t size() const { return moves_.size(); }
  const Vector& operator[](size_t position) const { return moves_[position]; }
  uint64_t head_mask(size_t position) const { return masks_[position]; }

  // The first move, other than `skipped`, whose head divides the positive part of sign * v.
  std::optional<size_t> reducer(const Vector& v, int sign = 1, size_t skipped = SIZE_MAX) const;
  // Applies a reducer to sign * v as often as its head divides.
  void apply(size_t position, Vector& v, int sign = 1) const;
  // Divides the positive part of sign * v by up to so many single steps. If those can be repeated many times, as when
  // moves take turns, it takes all the repetitions at once.
  void apply_cycle(Vector& v, int sign, int64_t most_steps) const;

  // For a Groebner basis. None if it takes more than so many steps for each binary digit of the exponents.
  std::optional<Vector> normal_form(const Vector& exponents, int64_t most_steps) const;

 private:
  std::vector<Vector> moves_;
  std::vector<uint64_t> masks_;
  std::vector<int64_t> keys_;
};

}  // namespace toric
