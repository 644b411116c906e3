#include "parametric/modular_counts.h"

#include "counting/generic_form.h"
#include "counting/todd.h"
#include "support/interrupt.h"

namespace toric {

ModularCounts::ModularCounts(const Family& family, Corners corners)
    : dimension_(family.dimension),
      width_(family.rank + 1),
      corners_(std::move(corners)),
      lowest_(dimension_),
      highest_(dimension_) {
  std::map<Floor, int> numbers;
  for (const DecomposedVertex* corner : corners_) {
    poll_interrupt();
    for (int k = 0; k < dimension_; ++k) {
      const Integer* slopes = corner->vertex.adjugate[k];
      auto [least, most] = std::minmax_element(slopes, slopes + dimension_);
      if (least->sign() >= 0) lowest_[k] = &corner->vertex;
      if (most->sign() <= 0) highest_[k] = &corner->vertex;
    }
    for (const Leaf& leaf : corner->leaves) {
      floor_counts_.push_back(int(leaf.steps.size()));
      for (const auto& step : leaf.steps) {
        auto [place, is_new] = numbers.try_emplace(step.first, int(floors_.size()));
        if (is_new) floors_.push_back(step.first);
        floor_numbers_.push_back(place->second);
      }
    }
  }
}

// None if the form meets a pole.
std::optional<ModularCounts::Table> ModularCounts::tabulate(const PrimeField& field, int attempt) const {
  Vector form = generic_form(dimension_, attempt, std::min(56, 40 + attempt));
  auto slope = [&](const Integer* direction) { return field.from(dot(form.data(), direction, dimension_)); };
  ToddSeries todd({&field}, dimension_);
  size_t leaves = floor_counts_.size(), number = 0;
  Table table{{}, std::vector<Residue>(leaves * (dimension_ / 2 + 1))};
  std::vector<Residue> slopes(dimension_);
  for (const DecomposedVertex* corner : corners_) {
    for (const Leaf& leaf : corner->leaves) {
      poll_interrupt();
      for (int j = 0; j < dimension_; ++j) slopes[j] = slope(leaf.rays[j]);
      Residue below = todd.set_slopes(slopes.data(), dimension_);
      if (!below) return std::nullopt;
      Residue scale = field.inverse(leaf.sign > 0 ? below : field.negated(below));
      const Residue* series = todd.even_series();
      for (int n = 0; 2 * n <= dimension_; ++n) {
        table.coefficients[n * leaves + number] =
            field.multiply(field.multiply(series[n], todd.inverse_factorial(dimension_ - 2 * n)), scale);
      }
      ++number;
      for (int k = 0; k < width_; ++k) {
        Integer entry;
        for (int i = 0; i < dimension_; ++i) entry.add_product(form[i], leaf.apex[i][k]);
        table.exponents.push_back(field.add(field.from(entry), k ? Residue{} : todd.linear_term()));
      }
      for (const auto& step : leaf.steps) table.exponents.push_back(slope(step.second.data()));
    }
  }
  return table;
}

// Of the number of lattice points in the polytope's bounding box.
int64_t ModularCounts::count_bits(const Vector& point) const {
  Integer volume = 1;
  for (int k = 0; k < dimension_; ++k) {
    auto coordinate = [&](const Vertex* vertex) {
      return floor_divide(dot(vertex->position[k], point.data(), width_), vertex->denominator);
    };
    volume *= coordinate(highest_[k]) - coordinate(lowest_[k]) + 1;
  }
  return volume.bits();
}

Integer ModularCounts::count(const Vector& point) {
  int64_t bits = (count_bits(point) / kPrimeBits + 1) * kPrimeBits;
  const PrimeFields& primes = primes_.try_emplace(bits, bits).first->second;
  Vector values = point;
  for (const Floor& floor : floors_) values.push_back(floor_at(floor, point));
  size_t leaves = floor_counts_.size();
  std::vector<Residue> images, residues(values.size()), exponents(leaves), squares(leaves), sums(leaves);
  for (const PrimeField field : primes.fields) {
    poll_interrupt();
    for (int attempt = 0; !tables_.count(field.prime()); ++attempt) {
      if (auto table = tabulate(field, attempt)) tables_[field.prime()] = std::move(*table);
    }
    const Table& table = tables_[field.prime()];
    for (size_t k = 0; k < values.size(); ++k) residues[k] = field.from(values[k]);
    const Residue* slopes = table.exponents.data();
    const int* floor = floor_numbers_.data();
    for (size_t i = 0; i < leaves; ++i) {
      Residue exponent = field.dot(slopes, residues.data(), width_);
      slopes += width_;
      for (int k = 0; k < floor_counts_[i]; ++k) {
        exponent = field.add(exponent, field.multiply(*slopes++, residues[width_ + *floor++]));
      }
      exponents[i] = exponent;
    }
    // Horner's rule for all leaves side by side, so that no product waits for another.
    for (size_t i = 0; i < leaves; ++i) squares[i] = field.multiply(exponents[i], exponents[i]);
    std::copy_n(table.coefficients.data(), leaves, sums.data());
    for (int step = 1; 2 * step <= dimension_; ++step) {
      const Residue* coefficients = &table.coefficients[step * leaves];
      for (size_t i = 0; i < leaves; ++i) sums[i] = field.add(field.multiply(sums[i], squares[i]), coefficients[i]);
    }
    Residue total;
    if (dimension_ % 2) total = field.dot(sums.data(), exponents.data(), int(leaves));
    for (size_t i = 0; i < leaves && dimension_ % 2 == 0; ++i) total = field.add(total, sums[i]);
    images.push_back(total);
  }
  return primes.reconstruct(images);
}

}  // namespace toric
