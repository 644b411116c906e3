// Polynomials as sums of powers of linear forms in general position.
//
// A monomial of degree M in the letters L_i is a forward difference of (l + sum k_i L_i)^M / M! over the k below its
// exponents, whatever the form l. So l may be generic, and no form meets a pole. If the letters span the space, one of
// them, the pivot, can stand in for l. Then the k have one entry less, but fill a simplex.
//
// If no monomial has two letters, the letters themselves can be the forms. They are then said to be apart, and are not
// in general position.
#pragma once

#include <numeric>

#include "weights/weight.h"

namespace toric {

using Exponents = std::vector<int>;
struct Monomial {
  Integer coefficient;
  Exponents exponents;
};
using Polynomial = std::vector<Monomial>;

inline int degree_of(const Exponents& exponents) { return std::accumulate(exponents.begin(), exponents.end(), 0); }
int highest_degree(const std::vector<Polynomial>& polynomials);
// From the terms (coefficient, exponents) of each output.
std::vector<Polynomial> polynomials_in(const Data& outputs, int letters);

class PowerForms {
 public:
  static constexpr int kMostDegree = 1000, kMostPowers = 1000000, kNoPivot = -1, kApart = -2;

  // The forms are a tree in the order of a depth-first walk: each is its parent plus one letter.
  struct Form {
    int depth, letter;
    int first_power;
  };

  // Throws invalid_argument if it takes too many powers.
  PowerForms(const std::vector<Polynomial>& polynomials, int letters, int pivot);
  // The pivot, or none, that takes the fewest forms.
  static int best_pivot(const std::vector<Polynomial>& polynomials, int letters);
  // On a polytope of this dimension, without making them. It does not count on the letters being apart.
  static double least_forms(const std::vector<Polynomial>& polynomials, int dimension);
  static bool can_be_apart(const std::vector<Polynomial>& polynomials);

  // Of each power, over the factorial of its degree. With a pivot, the root is that plus the offsets times the others.
  std::vector<Residue> coefficients(const PrimeField& field, const Integer* offsets) const;

  std::vector<Form> forms;  // and one more, where the powers end
  std::vector<Power> powers;

 private:
  // The terms of one degree in one output. Its nodes are the k that it needs.
  struct Part {
    Power power;
    std::vector<std::pair<int, Monomial>> terms;  // with their nodes
    std::vector<int> places;                      // of the nodes, among the powers
    struct Line {
      int letter;
      std::vector<int> nodes;
    };
    std::vector<Line> lines;  // letter by letter
  };

  void take_apart(const std::vector<Polynomial>& polynomials, int letters);

  int pivot_, degree_;
  std::vector<Part> parts_;
  Vector own_coefficients_;  // of the powers, if the letters are apart
};

}  // namespace toric
