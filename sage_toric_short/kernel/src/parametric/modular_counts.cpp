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
  while (floor_counts_.size() % LeafTable::kLeafMultiple) floor_counts_.push_back(0);
}

// None if the form meets a pole.
std::optional<ModularCounts::Table> ModularCounts::tabulate(const PrimeField& field, int attempt) const {
  Vector form = generic_form(dimension_, attempt, std::min(56, 40 + attempt));
  auto slope = [&](const Integer* direction) { return field.from(dot(form.data(), direction, dimension_)); };
  ToddSeries todd({&field}, dimension_);
  size_t leaves = floor_counts_.size(), number = 0;
  LeafTable table{leaves, width_, dimension_, std::vector<Residue>(leaves * width_),
                  std::vector<Residue>(leaves * (dimension_ / 2 + 1))};
  std::vector<Residue> slopes(dimension_), floor_slopes;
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
      for (int k = 0; k < width_; ++k) {
        Integer entry;
        for (int i = 0; i < dimension_; ++i) entry.add_product(form[i], leaf.apex[i][k]);
        table.forms[k * leaves + number] = field.add(field.from(entry), k ? Residue{} : todd.linear_term());
      }
      for (const auto& step : leaf.steps) floor_slopes.push_back(slope(step.second.data()));
      ++number;
    }
  }
  return Table{leaf_sums(field, table), std::move(floor_slopes)};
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
  std::vector<Residue> images, residues(values.size()), offsets(floors_.empty() ? 0 : floor_counts_.size());
  for (const PrimeField field : primes.fields) {
    poll_interrupt();
    for (int attempt = 0; !tables_.count(field.prime()); ++attempt) {
      if (auto table = tabulate(field, attempt)) tables_[field.prime()] = std::move(*table);
    }
    const Table& table = tables_[field.prime()];
    for (size_t k = 0; k < values.size(); ++k) residues[k] = field.from(values[k]);
    for (size_t i = 0, step = 0; i < offsets.size(); ++i) {
      Residue offset;
      for (int k = 0; k < floor_counts_[i]; ++k, ++step) {
        offset = field.add(offset, field.multiply(table.floor_slopes[step], residues[width_ + floor_numbers_[step]]));
      }
      offsets[i] = offset;
    }
    images.push_back(table.sums->total(residues.data(), offsets.empty() ? nullptr : offsets.data()));
  }
  return primes.reconstruct(images);
}

}  // namespace toric
