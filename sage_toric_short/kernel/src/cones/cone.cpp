#include "cones/cone.h"

#include <cstring>
#include <numeric>

namespace toric {
namespace {

// Times the basis's denominator. There, each strict row of the tableau is -1.
Vector true_vertex(const Tableau& basis, const StrictRows& strict) {
  Vector vertex(basis.dimension());
  for (int k = 0; k < basis.dimension(); ++k) {
    const Integer* row = basis[basis.coordinate_row(k)];
    Integer scaled = row[0];
    for (int column = 1; column <= basis.dimension(); ++column) {
      if (basis.tight_row(column) >= strict.first) scaled -= row[column];
    }
    vertex[k] = floor_divide(scaled, strict.scale);
  }
  return vertex;
}

}  // namespace

Integer vertex_denominator(const Tableau& basis) {
  Integer divisor = basis.denominator();
  for (int k = 0; k < basis.dimension() && divisor != 1; ++k) divisor = gcd(divisor, basis[basis.coordinate_row(k)][0]);
  return floor_divide(basis.denominator(), divisor);
}

void Cone::assign(const Tableau& basis, const Matrix& inequalities, int small_index, const StrictRows& strict) {
  int size = basis.dimension();
  if (adjugate.rows() != size) adjugate = Matrix(size, size);
  reduced = rays = Matrix();
  leanings.clear();
  origin.resize(size);
  heights.assign(size, Integer());
  sign = 1;
  height_denominator = index = basis.denominator();
  Vector vertex = strict.scale ? true_vertex(basis, strict) : Vector();
  period = strict.scale ? floor_divide(index, gcd(index, content(vertex.data(), size))) : vertex_denominator(basis);

  // In the order of the rows, so that the decomposition does not depend on the path to the basis.
  std::vector<int> columns(index == 1 ? 0 : size);
  std::iota(columns.begin(), columns.end(), 1);
  std::sort(columns.begin(), columns.end(), [&](int a, int b) { return basis.tight_row(a) < basis.tight_row(b); });
  for (int k = 0; k < size; ++k) {
    const Integer* row = basis[basis.coordinate_row(k)];
    const Integer& numerator = strict.scale ? vertex[k] : row[0];
    if (index == 1) {
      copy_entries(row + 1, size, adjugate[k]);
      origin[k] = numerator;
      continue;
    }
    for (int j = 0; j < size; ++j) adjugate[k][j] = row[columns[j]];
    origin[k] = floor_divide(numerator, index);
    Integer fraction = numerator - origin[k] * index;
    if (!fraction) continue;
    for (int j = 0; j < size; ++j) heights[j].add_product(fraction, inequalities[basis.tight_row(columns[j])][k + 1]);
  }
  for (int j = 0; j < size && strict.first < inequalities.rows(); ++j) {
    if (basis.tight_row(index == 1 ? j + 1 : columns[j]) < strict.first) continue;
    leanings.resize(size);
    leanings[j] = -index;
  }
  if (index <= small_index) return;
  std::vector<const Integer*> normals;
  for (int column : columns) normals.push_back(inequalities[basis.tight_row(column)] + 1);
  prefer_primal(normals);
}

void Cone::prefer_primal(const std::vector<const Integer*>& normals) {
  // The primal index is the product of the values of the normals on the primitive rays, over the dual index.
  int size = dimension();
  Matrix columns = adjugate.transposed();
  Vector divisors(size), values(size);
  Integer product = 1, most = index * index;
  for (int j = 0; j < size; ++j) {
    divisors[j] = content(columns[j], size);
    values[j] = floor_divide(index, divisors[j]);
    if ((product *= values[j]) >= most) return;
  }
  index = floor_divide(product, index);
  rays = std::move(columns);
  leanings.resize(size);
  for (int j = 0; j < size; ++j) {
    leanings[j] = leanings[j] ? -index : index;
    for (int k = 0; k < size; ++k) {
      rays[j][k] = floor_divide(rays[j][k], divisors[j]);
      adjugate[k][j] = floor_divide(normals[j][k] * index, values[j]);
    }
    heights[j] = floor_divide(heights[j] * index, values[j]);
  }
}

bool Cone::is_open(int j) const {
  if (!is_primal()) return !leanings.empty() && leanings[j].sign() < 0;
  int sign = leanings[j].sign();
  for (int k = 0; !sign; ++k) sign = adjugate[k][j].sign();
  return sign < 0;
}

void RowGroup::assign(const Cone& cone) {
  order_ = int(cone.index.small());
  dimension_ = cone.dimension();
  // The generator stands behind the elements.
  entries_.assign(size_t(order_ + 1) * dimension_, 0);
  auto element = [&](int i) { return entries_.data() + size_t(i) * dimension_; };
  auto add = [order = order_, size = dimension_](uint8_t* out, const uint8_t* a, const uint8_t* b) {
    for (int j = 0; j < size; ++j) {
      int sum = a[j] + b[j];
      out[j] = uint8_t(sum < order ? sum : sum - order);
    }
  };
  uint8_t* generator = element(order_);
  for (int k = 0, found = 1; found < order_; ++k) {
    for (int j = 0; j < dimension_; ++j) {
      const Integer& entry = cone.adjugate[k][j];
      bool is_near = entry.is_small() && std::abs(entry.small()) < order_;  // a division costs more than the rest
      generator[j] = uint8_t(is_near ? entry.small() + (entry.small() < 0) * order_ : entry.residue(order_));
    }
    for (int subgroup = found; found < order_; found += subgroup) {
      add(element(found), element(found - subgroup), generator);
      bool known = false;
      for (int i = 0; i < subgroup && !known; ++i) known = !std::memcmp(element(i), element(found), dimension_);
      if (known) break;
      for (int i = 1; i < subgroup; ++i) add(element(found + i), element(found), element(i));
    }
  }
}

}  // namespace toric
