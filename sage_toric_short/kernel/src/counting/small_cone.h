// A cone of small index in integers, ready to be read in any field and along any form.
//
// A dual cone is an average over its characters, and a primal one a sum over the points of its fundamental
// parallelepiped. We put x = exp(index form t): scaling t clears the denominators and changes no constant term.
#pragma once

#include "cones/cone.h"

namespace toric {

// An element g of a dual cone's group other than zero. It stands for -g too, whose series is the same in -t.
struct Character {
  const uint8_t* element;
  const int* twisted;  // the factors in which it is not zero
  int count;
  bool is_real;  // g = -g, so that its series is even
  // The powers of the root of unity that go with g and with -g, at the present corner.
  int phase, opposite_phase;
  int sum;  // of its entries
};

class SmallCone {
 public:
  void assign(const Cone& cone);
  // For a form in integers. The slope of the point origin + z is the origin's plus the sum of the a_j z times the
  // rays'.
  void set_form(const Vector& form);
  // Places the corner of the cone where the a_j take these values, modulo the index.
  void set_corner(const int* values);
  // Places it at the least values that the a_j take on the cone's lattice points.
  void set_least_corner();
  const Vector& least_values() const { return least_values_; }

  const Cone& cone() const { return *cone_; }
  int order() const { return group_.order(); }
  const std::vector<Character>& characters() const { return characters_; }
  // The highest order of a pole that has a root of unity beside it.
  int most_zeros() const { return most_zeros_; }
  // Primal: a_j at this point of the parallelepiped, above the corner.
  const uint8_t* excesses(int point) const { return &excesses_[size_t(point) * size_]; }

  // The slopes of the rays, and then that of the origin without the factor of the index. If some are beyond 120 bits,
  // the long ones have them all.
  const std::vector<Wide>& slopes() const { return slopes_; }
  const Vector& long_slopes() const { return long_slopes_; }

 private:
  bool set_short_slopes(const Vector& form);

  const Cone* cone_ = nullptr;
  int size_ = 0, most_zeros_ = 0;
  RowGroup group_;
  std::vector<Character> characters_;
  std::vector<int> twisted_, residues_;
  std::vector<uint8_t> excesses_;
  std::vector<Wide> slopes_;
  Vector long_slopes_, least_values_;
};

// The corner of a cone whose apex is dilated by n, as n runs through the residues modulo its period.
class Dilations {
 public:
  // The period must be small.
  void assign(const Cone& cone);
  void restart();
  void advance();

  int64_t period() const { return period_; }
  // They do not if the walls are the polytope's own, which hold lattice points at every n.
  bool gaps_vary() const { return gaps_vary_; }
  // a_j at the apex, less the origin, times the period.
  const Vector& heights() const { return heights_; }
  // From the dilated apex up to each facet's least value, times the period; and those values, modulo the index.
  const int64_t* gaps() const { return gaps_.data(); }
  const int* least_values() const { return least_values_.data(); }

 private:
  int order_ = 1;
  bool gaps_vary_ = false;
  int64_t period_ = 1;
  Vector heights_;
  std::vector<int64_t> gaps_, fractions_;
  std::vector<int> least_values_, wholes_, open_;
};

}  // namespace toric
