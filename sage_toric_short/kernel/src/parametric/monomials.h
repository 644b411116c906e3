// Dense polynomials: vectors of coefficients, by the numbers of the monomials, with no trailing zero.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

// The monomials up to a degree, and up to a cap on each exponent: by degree, and then lexicographically. A number
// depends on the caps, but not on the degree.
class Monomials {
 public:
  Monomials(std::vector<int> caps, int degree);

  int variables() const { return variables_; }
  const std::vector<int>& caps() const { return caps_; }
  int size() const { return starts_.back(); }
  bool contains(const Monomials& other) const;
  int degree() const { return int(starts_.size()) - 2; }
  int first_of_degree(int degree) const { return starts_[degree]; }
  int degree_of(int monomial) const;
  std::vector<int> exponents(int monomial) const;
  // Negative past the variable's cap.
  int times(int monomial, int variable) const { return products_[size_t(monomial) * variables_ + variable]; }
  int last_variable(int monomial) const { return last_[monomial]; }

  // A polynomial in other monomials, which these contain.
  Vector renumbered(const Vector& polynomial, const Monomials& from) const;
  bool numbers_like(const Monomials& other) const;
  // The product with an affine form, whose constant comes first.
  Vector product(const Vector& polynomial, const Integer* form) const;
  // Adds the product of two polynomials, which must be within the bounds.
  void add_product(Vector& target, const Vector& first, const Vector& second) const;
  Integer value(const Vector& polynomial, const Integer* point) const;

 private:
  int variables_;
  std::vector<int> caps_, starts_, parents_, last_, products_;
};

// The number of monomials up to a degree, roughly.
double monomial_count(int variables, int degree);

void trim(Vector& polynomial);
// The target is not trimmed.
void add_polynomial(Vector& target, const Integer& factor, const Vector& source);
// The first powers, from the 0-th to this one.
Vector powers_of(const Integer& base, int exponent);

}  // namespace toric
