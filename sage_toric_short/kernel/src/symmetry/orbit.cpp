#include "symmetry/orbit.h"

#include <numeric>

namespace toric {

bool VertexImages::add(RowSet vertex, int parent, int generator) {
  bool is_new = numbers_.try_emplace(vertex, int(vertices_.size())).second;
  if (is_new) vertices_.push_back({vertex, parent, generator});
  return is_new;
}

bool VertexImages::close(const std::vector<Permutation>& generators, Clock::time_point deadline) {
  while (closed_ < vertices_.size()) {
    poll_interrupt();
    for (int g = 0; g < int(generators.size()); ++g)
      add(image(generators[g], vertices_[closed_].rows), int(closed_), g);
    if (++closed_ % 256 == 0 && Clock::now() >= deadline) return false;
  }
  return true;
}

int VertexImages::number_of(RowSet vertex) const {
  auto place = numbers_.find(vertex);
  require(place != numbers_.end(), "the rotation is not in the group");
  return place->second;
}

Permutation VertexImages::path_to(int number, const std::vector<Permutation>& generators) const {
  Permutation path = identity_permutation(int(generators[0].size()));
  for (; vertices_[number].parent >= 0; number = vertices_[number].parent) {
    path = composed(path, generators[vertices_[number].generator]);
  }
  return path;
}

int eigenvalue_order(const Permutation& rotation, uint64_t root_orders) {
  uint64_t order = 1;
  for (const auto& cycle : cycles(rotation)) order = std::max(order, std::gcd(root_orders, uint64_t(cycle.size())));
  return int(order);
}

std::vector<Residue> eigenvector(const Permutation& rotation, const PrimeField& field, uint64_t root_orders,
                                 int attempt) {
  const int order = eigenvalue_order(rotation, root_orders);
  const Residue eigenvalue = field.root_of_unity(order);
  WordStream words(attempt);
  std::vector<Residue> coefficients(rotation.size());
  for (const auto& cycle : cycles(rotation)) {
    Residue entry = cycle.size() % order ? Residue{} : field.from(int64_t(words.next() >> 8));
    for (int row : cycle) coefficients[row] = entry, entry = field.multiply(entry, eigenvalue);
  }
  return coefficients;
}

Orbit::Orbit(const Matrix& rows, const std::vector<Permutation>& generators, const Permutation& rotation, RowSet vertex)
    : rows(rows), rotation(rotation) {
  VertexImages images;
  images.add(vertex);
  images.close(generators);
  std::vector<bool> seen(images.size());
  for (int first = 0; first < int(images.size()); ++first) {
    poll_interrupt();
    int64_t length = 0;
    for (int at = first; !seen[at]; at = images.number_of(image(rotation, images[at]))) seen[at] = true, ++length;
    if (length) members.push_back({images.path_to(first, generators), length});
  }
}

std::vector<std::vector<Residue>> Orbit::forms(const PrimeField& field, uint64_t root_orders, int attempt) const {
  const int count = rows.rows(), width = rows.columns();
  std::vector<Residue> coefficients = eigenvector(rotation, field, root_orders, attempt), moved(count), columns;
  for (int k = 1; k <= width; ++k) {
    for (int i = 0; i < count; ++i) columns.push_back(field.from(rows[i][k % width]));
  }
  std::vector<std::vector<Residue>> result;
  for (const Member& member : members) {
    poll_interrupt();
    for (int i = 0; i < count; ++i) moved[i] = coefficients[member.symmetry[i]];
    std::vector<Residue>& form = result.emplace_back(width);
    for (int k = 0; k < width; ++k) form[k] = field.dot(moved.data(), &columns[k * count], count);
  }
  return result;
}

}  // namespace toric
