#include "symmetry/rotation.h"

#include <map>
#include <set>

namespace toric {
namespace {

// One symmetry in 42 of the 7 x 7 Birkhoff polytope is a best one.
constexpr int kElementsPerRow = 6, kMostRays = 48;
// Elements with the same cycles are mostly conjugate, and then fail alike.
constexpr int kTriesPerShape = 2;

using Slacks = std::vector<std::pair<int, Residue>>;  // those that are not zero

std::vector<Slacks> slacks_along(const Matrix& rows, const Matrix& rays, const PrimeField& field) {
  std::set<Vector> distinct;
  for (int j = 0; j < rays.rows(); ++j) distinct.insert(rays.row(j));
  std::vector<Slacks> result;
  size_t step = distinct.size() / kMostRays + 1, seen = 0;
  for (const Vector& ray : distinct) {
    if (seen++ % step) continue;
    result.emplace_back();
    for (int i = 0; i < rows.rows(); ++i) {
      if (Integer slack = dot(rows[i] + 1, ray.data(), rays.columns()))
        result.back().emplace_back(i, field.from(slack));
    }
  }
  return result;
}

bool meets_pole(const PrimeField& field, const std::vector<Residue>& form, const std::vector<Slacks>& rays,
                const std::vector<Permutation>& elements) {
  for (const Permutation& element : elements) {
    poll_interrupt();
    for (const Slacks& ray : rays) {
      Products halves[2];
      for (auto [row, slack] : ray) halves[row / 64].add(form[element[row]], slack);
      if (!field.add(field.reduce(halves[0]), field.reduce(halves[1]))) return true;
    }
  }
  return false;
}

}  // namespace

Permutation best_rotation(const Matrix& rows, const std::vector<Permutation>& generators, const Matrix& rays,
                          uint64_t root_orders, int bound) {
  const PrimeField field = PrimeFields(1).fields[0];
  WordStream random(bound);
  const std::vector<Permutation> elements = random_elements(generators, kElementsPerRow * rows.rows(), random);
  const std::vector<Slacks> slacks = slacks_along(rows, rays, field);

  // By the lengths of their cycles, the longest first.
  std::map<std::vector<int>, std::vector<const Permutation*>, std::greater<>> shapes;
  for (const Permutation& element : elements) {
    std::vector<int> shape;
    for (const auto& cycle : cycles(element)) shape.push_back(int(cycle.size()));
    std::sort(shape.rbegin(), shape.rend());
    if (auto& alike = shapes[shape]; alike.size() < kTriesPerShape) alike.push_back(&element);
  }
  for (const auto& [shape, alike] : shapes) {
    for (const Permutation* element : alike) {
      if (eigenvalue_order(*element, root_orders) >= bound) continue;
      if (!meets_pole(field, eigenvector(*element, field, root_orders, 0), slacks, elements)) return *element;
    }
  }
  return identity_permutation(rows.rows());
}

}  // namespace toric
