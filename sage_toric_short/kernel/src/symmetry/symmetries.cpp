#include "symmetry/symmetries.h"

#include <map>
#include <numeric>

#include "support/interrupt.h"

namespace toric {
namespace {

// Each layer of the graph shows one bit of the edges' colours. Rare colours are merged, which can only add candidates.
constexpr int kMostLayers = 4;
constexpr size_t kLeastAlike = 3;
constexpr int kProductsTried = 24;

using Residues = std::vector<Residue>;

// For the rows as columns of A, the columns of (A A^T)^-1 A. None if the prime divides the determinant.
std::optional<std::vector<Residues>> dual_rows(const PrimeField& field, const std::vector<Residues>& rows) {
  const int count = int(rows.size()), width = int(rows[0].size());
  std::vector<Residues> system(width, Residues(width + count));
  for (int k = 0; k < width; ++k) {
    for (int i = 0; i < count; ++i) system[k][width + i] = rows[i][k];
    for (int l = 0; l <= k; ++l) system[k][l] = system[l][k] = field.dot(&system[k][width], &system[l][width], count);
  }
  for (int k = 0; k < width; ++k) {
    if (!system[k][k]) return std::nullopt;
    Residue inverse = field.inverse(system[k][k]);
    for (Residue& entry : system[k]) entry = field.multiply(entry, inverse);
    for (int l = 0; l < width; ++l) {
      Residue factor = system[l][k];
      for (int j = k; j < width + count && l != k && factor; ++j) {
        system[l][j] = field.subtract(system[l][j], field.multiply(factor, system[k][j]));
      }
    }
  }
  std::vector<Residues> duals(count, Residues(width));
  for (int i = 0; i < count; ++i) {
    for (int k = 0; k < width; ++k) duals[i][k] = system[k][width + i];
  }
  return duals;
}

// Numbers from 0, the commonest first.
std::vector<int> ranked_colours(const Residues& products) {
  std::map<uint64_t, int> counts;
  for (Residue product : products) ++counts[product.word];
  std::vector<std::pair<int, uint64_t>> order;
  for (auto [word, count] : counts) order.emplace_back(-count, word);
  std::sort(order.begin(), order.end());
  for (int rank = 0; rank < int(order.size()); ++rank) counts[order[rank].second] = rank;
  std::vector<int> colours;
  for (Residue product : products) colours.push_back(std::min(counts[product.word], (1 << kMostLayers) - 1));
  return colours;
}

}  // namespace

Permutation identity_permutation(int size) {
  Permutation result(size);
  std::iota(result.begin(), result.end(), 0);
  return result;
}

Permutation composed(const Permutation& outer, const Permutation& inner) {
  Permutation result = inner;
  for (uint8_t& entry : result) entry = outer[entry];
  return result;
}

RowSet image(const Permutation& permutation, RowSet rows) {
  uint64_t halves[2] = {};
  for (int half : {0, 64}) {
    for (uint64_t word = uint64_t(rows >> half); word; word &= word - 1) {
      int to = permutation[half + __builtin_ctzll(word)];
      halves[to / 64] |= uint64_t(1) << to % 64;
    }
  }
  return RowSet(halves[1]) << 64 | halves[0];
}

std::vector<std::vector<int>> cycles(const Permutation& permutation) {
  std::vector<std::vector<int>> result;
  RowSet seen = 0;
  for (int first = 0; first < int(permutation.size()); ++first) {
    if (seen >> first & 1) continue;
    result.emplace_back();
    for (int i = first; !(seen >> i & 1); i = permutation[i]) result.back().push_back(i), seen |= RowSet(1) << i;
  }
  return result;
}

std::vector<Permutation> random_elements(const std::vector<Permutation>& generators, int count, WordStream& random) {
  std::vector<Permutation> pool = generators, result;
  pool.insert(pool.end(), generators.begin(), generators.end());
  Permutation product = pool[0];
  for (int step = -4 * int(pool.size()); step < count; ++step) {
    size_t i = random.next() % pool.size(), j = (i + 1 + random.next() % (pool.size() - 1)) % pool.size();
    pool[i] = composed(pool[i], pool[j]);
    product = composed(product, pool[i]);
    if (step >= 0) result.push_back(product);
  }
  return result;
}

// A permutation comes from a linear map exactly if it keeps the products a_i (A A^T)^-1 a_j (Bremner, Dutour Sikirić,
// Pasechnik, Rehn and Schürmann). They are taken modulo a prime, and the grading is one more row.
std::optional<Data> MarkedRows::graph() const {
  const PrimeField field = PrimeFields(1).fields[0];
  const int count = rows.rows(), width = rows.columns();
  std::vector<Residues> images(count + 1, Residues(width));
  for (int i = 0; i < count; ++i) {
    for (int k = 0; k < width; ++k) images[i][k] = field.from(rows[i][k]);
  }
  images[count][0] = field.one();
  auto duals = dual_rows(field, images);
  if (!duals) return std::nullopt;
  auto product = [&](int i, int j) { return field.dot(images[i].data(), (*duals)[j].data(), width); };

  std::map<std::tuple<uint64_t, uint64_t, bool>, std::vector<int>> alike;
  size_t most_alike = 0;
  for (int i = 0; i < count; ++i) {
    auto& members = alike[{product(i, i).word, product(i, count).word, bool(strict >> i & 1)}];
    members.push_back(i);
    most_alike = std::max(most_alike, members.size());
  }
  if (most_alike < kLeastAlike) return std::nullopt;

  Residues products;
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < i; ++j) products.push_back(product(i, j));
  }
  std::vector<int> colours = ranked_colours(products);
  int highest = *std::max_element(colours.begin(), colours.end());
  Data::List cells, edges;
  for (int layer = 0; !layer || highest >> layer; ++layer) {
    for (auto [key, members] : alike) {
      for (int& member : members) member += layer * count;
      cells.emplace_back(members);
    }
    const int* colour = colours.data();
    for (int i = layer * count; i < (layer + 1) * count; ++i) {
      if (layer) edges.push_back(Data::of(i, i - count));
      for (int j = layer * count; j < i; ++j) {
        if (*colour++ >> layer & 1) edges.push_back(Data::of(i, j));
      }
    }
  }
  return Data::of(std::move(cells), std::move(edges));
}

// The tableau has every row and every coordinate as a combination of the tight rows, whose images decide the map.
// That has finite order, so it is unimodular if it is integral.
bool MarkedRows::is_symmetry(const Permutation& permutation, const Tableau& basis) const {
  poll_interrupt();
  if (image(permutation, strict) != strict) return false;
  const int width = rows.columns();
  Vector form;
  auto find_image = [&](int row) {
    form.assign(width, Integer());
    form[0] = basis[row][0];
    for (int j = 1; j < width; ++j)
      add_multiple(form.data(), basis[row][j], rows[permutation[basis.tight_row(j)]], width);
  };
  for (int row : basis.loose_rows()) {
    find_image(row);
    add_multiple(form.data(), -basis.denominator(), rows[permutation[row]], width);
    if (leading_sign(form)) return false;
  }
  for (int k = 0; k < width - 1 && basis.denominator() != 1; ++k) {
    find_image(basis.coordinate_row(k));
    for (const Integer& entry : form) {
      if (floor_remainder(entry, basis.denominator())) return false;
    }
  }
  return true;
}

Permutation MarkedRows::permutation_in(const Data& list) const {
  require(int(list.list().size()) >= rows.rows(), "not a permutation");
  Data first = Data::List(list.list().begin(), list.list().begin() + rows.rows());
  std::vector<int> entries = first.subset(rows.rows(), rows.rows());
  return Permutation(entries.begin(), entries.end());
}

std::vector<Permutation> MarkedRows::symmetries_among(const Data& automorphisms, const Tableau& basis) const {
  std::vector<Permutation> candidates, result;
  const Permutation identity = identity_permutation(rows.rows());
  auto consider = [&](const Permutation& permutation) {
    bool is_new = permutation != identity && std::find(result.begin(), result.end(), permutation) == result.end();
    if (is_new && is_symmetry(permutation, basis)) result.push_back(permutation);
  };
  for (const Data& list : automorphisms.list()) consider(candidates.emplace_back(permutation_in(list)));
  if (result.size() == candidates.size()) return result;
  WordStream random(0);
  for (const Permutation& element : random_elements(candidates, kProductsTried, random)) consider(element);
  return result;
}

}  // namespace toric
