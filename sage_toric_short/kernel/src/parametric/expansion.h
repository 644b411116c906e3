// What a vertex adds to the weighted sum, exactly.
//
// With a generic form f, a unimodular cone has the series exp(t f(a)) / prod (1 - exp(t f(r))), whose constant term is
// its part of the count. For a weight, f gains infinitesimal multiples e of the coordinates that the weight has, and
// the derivatives by them are the coefficients of these jets. The variable t is scaled so that all are integers.
#pragma once

#include "parametric/leaves.h"

namespace toric {

// An integer polynomial in the family's given coordinates.
using WeightTerms = std::vector<std::pair<Integer, std::vector<int>>>;

class Expander {
 public:
  // The form is as small as can be found that is generic for these vertices.
  Expander(const Family& family, const WeightTerms& weight, const Corners& corners);

  int degree() const { return family_.dimension + weight_degree_; }
  // Bounds on the degree in each q.
  std::vector<int> caps() const;

  // Entry (n, b) stands at t^(n - dimension) e^b. Only those with n <= dimension + |b| matter.
  using Series = Vector;
  // The series of a vertex's leaves, with their apexes at the origin, over one denominator.
  struct LeafSeries {
    std::vector<Series> series;
    Integer denominator = 1;
  };
  LeafSeries series_of(const DecomposedVertex& corner) const;

  Rational value(const DecomposedVertex& corner, const LeafSeries& leaves, const Vector& point) const;
  // With single floors. The vertex's periods must be short.
  Formula as_steps(const DecomposedVertex& corner, std::shared_ptr<const Monomials> monomials) const;
  // With the products of each leaf's floors, whatever the periods.
  Formula as_products(const DecomposedVertex& corner, std::shared_ptr<const Monomials> monomials) const;

 private:
  struct Jet {
    std::vector<int> exponents;              // by the moving coordinates
    std::vector<std::pair<int, int>> lower;  // a coordinate, and the jet without it
    int degree;
  };
  // For each entry of a series, the polynomial that it is multiplied by once the apex is moved to a vertex.
  using Factors = std::vector<Vector>;

  void list_jets();
  void choose_form(const Corners& corners);
  int first_jet(int n) const { return jets_of_degree_[std::max(0, n - family_.dimension)]; }
  Vector slopes(const Integer* direction) const;
  void multiply(Integer* jets, int first, const Vector& slopes) const;
  void add_product(Series& sum, Series series, const Vector& coefficients, const Vector& slopes) const;
  Series moments(const DecomposedVertex& corner, const LeafSeries& leaves, const Vector& point) const;
  Matrix point_forms(const Matrix& position, const Integer& denominator) const;
  Factors factors(const Matrix& point, const Monomials& monomials) const;
  void contract(const Series& series, const Factors& factors, const Integer& scale, Vector& polynomial) const;
  Integer denominator(const LeafSeries& leaves, const Integer& of_apex) const;

  const Family& family_;
  const WeightTerms& weight_;
  int weight_degree_ = 0, top_ = 0;  // the last is the highest n
  std::vector<int> moving_, jets_of_degree_;
  std::vector<Jet> jets_;
  Vector form_, scales_, exponential_, todd_;  // the last three: s^n, s^n / n! and s^n B_n / n! for the scale s of t
};

}  // namespace toric
