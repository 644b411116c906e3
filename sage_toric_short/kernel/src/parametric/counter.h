// The weighted count of a family as a function of its parameters. It finds what each question needs, and keeps it.
#pragma once

#include "parametric/chamber_formulas.h"
#include "parametric/modular_counts.h"

namespace toric {

// One thread at a time may ask. A question that is interrupted leaves only finished results behind.
class ParametricCounter {
 public:
  ParametricCounter(Family given, const WeightTerms& weight);
  ParametricCounter(const ParametricCounter&) = delete;

  // The point (1, q) must lie in the closure of the chamber.
  Integer value(int chamber, const Vector& point, int threads);
  // At the given parameters; none unless they are off the lattice, or their chamber has given a value before.
  std::optional<Integer> ready_value(const Vector& parameters, int threads);
  // As chamber_formulas gives them, but in the free parameters.
  std::vector<std::optional<Formula>> formulas(const std::vector<int>& chambers, bool few_floors, int threads);

  const Family family;
  const std::vector<Family> factors;
  ChamberComplex complex;

 private:
  // The weight is a sum of products, with one part for each factor.
  struct Part {
    int factor;
    WeightTerms weight;
  };
  struct ExactSums {
    Corners corners;
    Expander expander;
    std::vector<Expander::LeafSeries> series;
  };

  void decompose(const std::vector<int>& chambers, int threads);
  void split(const WeightTerms& weight);
  Corners corners_of(int chamber, int factor);
  Matrix domain_of(int chamber) const;
  Integer exact_value(int chamber, int part, const Vector& point, int threads);
  Integer part_value(int chamber, int part, const Vector& point, int threads);
  std::optional<Formula> from_values(int chamber, const Matrix& domain, int threads);
  std::optional<Formula> assembled(std::vector<std::optional<Formula>>& of_parts, bool few_floors) const;

  std::vector<Part> parts_;
  std::vector<std::vector<int>> products_;
  std::vector<std::unique_ptr<DecomposedVertex>> decomposed_;
  std::map<std::pair<int, int>, ModularCounts> counts_;  // both by the chamber and the part
  std::map<std::pair<int, int>, ExactSums> sums_;
  std::set<int> ready_;
};

}  // namespace toric
