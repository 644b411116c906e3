// The weighted count of a family as a function of its parameters. It finds what each question needs, and keeps it.
#pragma once

#include "parametric/chamber_formulas.h"
#include "parametric/modular_counts.h"

namespace toric {

// One thread at a time may ask. A question that is interrupted leaves only finished results behind.
class ParametricCounter {
 public:
  ParametricCounter(Family given, WeightTerms weight);
  ParametricCounter(const ParametricCounter&) = delete;

  // The point (1, q) must lie in the closure of the chamber.
  Integer value(int chamber, const Vector& point, int threads);
  // At the given parameters; none unless they are off the lattice, or their chamber has given a value before.
  std::optional<Integer> ready_value(const Vector& parameters, int threads);
  // As chamber_formulas gives them.
  std::vector<std::optional<Formula>> formulas(const std::vector<int>& chambers, bool few_floors, int threads);

  const Family family;
  const std::vector<Family> factors;  // only the family itself, unless the weight is constant
  ChamberComplex complex;

 private:
  struct ExactSums {
    Corners corners;
    Expander expander;
    std::vector<Expander::LeafSeries> series;
  };

  void decompose(const std::vector<int>& chambers, int threads);
  Corners corners_of(int chamber, int factor = 0);
  Integer exact_value(int chamber, const Vector& point, int threads);

  WeightTerms weight_;
  std::vector<std::unique_ptr<DecomposedVertex>> decomposed_;
  std::map<int, std::vector<ModularCounts>> counts_;
  std::map<int, ExactSums> sums_;
  std::set<int> ready_;
};

}  // namespace toric
