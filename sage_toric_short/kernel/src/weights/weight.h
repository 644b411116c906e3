// A weight on lattice points, as a linear combination of exponentials. Each is in general position, so a cone's
// generating function is a Laurent series in one variable t along it.
#pragma once

#include <functional>

#include "arithmetic/modular.h"
#include "cones/decomposition.h"
#include "planner/data.h"

namespace toric {

// The coefficient of t^degree counts towards this output.
struct Power {
  int output, degree;
};

// One exponential on one cone, in one field: exp((anchor + shift) t) / prod (1 - exp(factors[i] t)).
struct Exponential {
  const Residue* slopes;   // along the rays
  const Residue* factors;  // those of each ray in turn, and then those that belong to no ray
  Residue anchor;          // at the point that was assigned
  Residue shift;           // which no dilation changes
  int count;
  const Power* powers;  // sorted by output, and then by degree
  const Residue* coefficients;
  // If the form may meet a pole: the slopes of a generic one, and then its value at the point.
  const Residue* nudge = nullptr;

  // Visits (output, begin, end) for each output's range of powers.
  template <class Visit>
  void by_output(Visit visit) const {
    for (int begin = 0, end = 0; begin < count; begin = end) {
      while (end < count && powers[end].output == powers[begin].output) ++end;
      visit(powers[begin].output, begin, end);
    }
  }
};

// One thread's way through the exponentials. Points are homogeneous: (q, q v).
class Exponentials {
 public:
  using Visit = std::function<void(const Exponential&)>;
  virtual ~Exponentials() = default;

  virtual void assign(const Cone& cone, const Vector& point) = 0;
  // With any homogeneous vectors for rays; the last row is the point. Only a polynomial weight takes these.
  virtual void assign(const Matrix&) { throw std::logic_error("the weight takes only cones"); }
  // In the field of that number, with the rays and the point multiplied by their scales.
  virtual void for_each(size_t field, Residue ray_scale, Residue point_scale, const Visit& visit) = 0;

  // For each ray: how many factors it has, and how far the cone's corner moves along it.
  std::vector<int> copies, lifts;
};

// Several polynomials at once, in the linear forms `letters` of the point (n, z) of the n-th dilation. Immutable.
class Weight {
 public:
  using Source = std::function<std::unique_ptr<Exponentials>()>;
  virtual ~Weight() = default;

  // (kind, letters, ...), which weight_from reads.
  virtual Data fields() const = 0;
  int dimension() const { return letters.columns() - 1; }
  int factors() const { return dimension() + extra_factors; }
  // The number of coefficients of the sum over the n-th dilation, as a polynomial in n.
  int width() const { return factors() + degree + 1; }

  virtual bool is_one() const { return false; }
  virtual Vector at(const Vector& point) const = 0;
  // What an integral takes in place of that.
  virtual std::vector<Rational> density(const Vector& point) const = 0;
  // Both are below 2^bits on this dilation of the polytope, and on every smaller one.
  virtual int64_t bits(Tableau& polytope, const Integer& dilation) const = 0;
  // An answer, from those of the outputs.
  virtual Data arranged(Data::List answers) const = 0;

  // The same weight by fewer exponentials, which may meet poles; and by generic ones again. Null if there is no other.
  virtual std::shared_ptr<const Weight> with_poles() const { return nullptr; }
  virtual std::shared_ptr<const Weight> without_poles() const { return nullptr; }

  virtual LeafIndices leaves(uint64_t root_orders) const = 0;
  // About so many for each cone.
  virtual double exponentials() const = 0;
  // It takes so many numbers in general position.
  virtual int generic_size() const = 0;
  virtual Source source(const std::vector<PrimeField>& fields, const Vector& generic) const = 0;

  Matrix letters;
  int outputs = 1, degree = 0, extra_factors = 0;
};

// ("polynomials", letters, for each output its terms (coefficient, exponents)); its answers come as a list.
// ("copies", letters, (copies, whether they are positive) for each); see copies.cpp.
// The letters are composed with the coordinates.
std::shared_ptr<const Weight> weight_from(const Data& fields, const Matrix& coordinates);
std::shared_ptr<const Weight> polynomial_weight(Matrix letters, const Data& fields);
std::shared_ptr<const Weight> weight_of_copies(const Matrix& letters, const Data& fields);

// An integer that the absolute value of an affine form does not exceed on a polytope.
Integer reach(Tableau& polytope, const Integer* form);

// The apex of a cone, over its period.
void find_apex(const Cone& cone, Vector& point);

// The values of some forms on the rays of a cone, and then on a point: exactly, and in one field at a time.
class FormValues {
 public:
  explicit FormValues(Matrix forms);

  void assign(const Cone& cone, const Vector& point);
  void assign(const Matrix& vectors);
  int rays() const { return width_ - 1; }
  const Integer* exact(int form) const { return &exact_[size_t(form) * width_]; }

  void read(const PrimeField& field, Residue ray_scale, Residue point_scale);
  const Residue* operator[](int form) const { return &residues_[size_t(form) * width_]; }

 private:
  Matrix forms_;
  Vector short_form_;  // the linear part of the first, if it suits short_product
  int width_ = 1;
  Vector exact_;
  std::vector<Wide> wide_;
  std::vector<Residue> residues_;
};

}  // namespace toric
