// Periodic functions of a short period, as sums of single floors.
//
// Each character of a finite group lives on a cyclic quotient, so a function on it is a sum of one function on each
// such quotient; and a function on Z / m is a sum of steps floor((x + j) / m). This form is unique. So whatever can
// cancel in it does, and a function that is a polynomial has no floor.
#pragma once

#include <optional>

#include "parametric/formula.h"

namespace toric {

// The lattice of the q, modulo those at which some linear forms are multiples of a modulus.
class Periods {
 public:
  static constexpr int kLargestOrder = 256;

  // None if the order is too large.
  static std::optional<Periods> of(const Matrix& forms, Integer modulus);

  int order() const { return int(points_.size()); }
  // One point (1, q) of each class.
  const std::vector<Vector>& points() const { return points_; }

  // The order times the function that has these vectors for its values, by the floors of its steps. The vectors have
  // one length.
  std::map<Floors, Vector> steps(const std::vector<Vector>& values) const;

 private:
  std::vector<Vector> points_;
  std::vector<Floor> cycles_;  // a form and its order for each cyclic quotient
};

// By Hermite's identity the m steps of x add up to x. So the commonest coefficient among them is made 0.
void shorten_steps(Formula& formula);

// The formula or, if its period is short, its form as steps: the one without floors, or else the shorter.
Formula simplest(Formula formula);

// Of two forms of one function.
Formula simpler(Formula first, Formula second);

}  // namespace toric
