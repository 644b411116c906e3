#include "terms/hadamard.h"

#include "counting/count.h"
#include "terms/generating_function.h"

namespace toric {
namespace {

// The map k -> u + sum k_j b_j on an orthant, with its variables placed from `first` on.
Matrix exponent_map(const Term& term, int dimension, int first) {
  Matrix map(int(term.exponent.size()), dimension + 1);
  for (int i = 0; i < map.rows(); ++i) {
    map[i][0] = term.exponent[i];
    for (size_t j = 0; j < term.rays.size(); ++j) map[i][first + j + 1] = term.rays[j][i];
  }
  return map;
}

Polyhedron orthant_under(const Term& term, int dimension) {
  return {Polyhedron::of(Matrix(0, dimension + 1)).coordinates, exponent_map(term, dimension, 0)};
}

Polyhedron part_within(Term& term, const Matrix& direction, const Matrix& inequalities) {
  term.orient(direction);
  Polyhedron part = orthant_under(term, int(term.rays.size()));
  part.restrict_image(inequalities);
  return part;
}

}  // namespace

TermSum hadamard_product(const TermSum& a, const TermSum& b, const Matrix& direction) {
  TermCollector result(a.variables());
  a.for_each([&](Term& left) {
    left.orient(direction);
    b.for_each([&](Term& right) {
      right.orient(direction);
      int dimension = int(left.rays.size() + right.rays.size());
      Polyhedron pairs = orthant_under(left, dimension);
      Matrix equations = exponent_map(right, dimension, int(left.rays.size()));
      for (int i = 0; i < equations.rows(); ++i) add_multiple(equations[i], -1, pairs.coordinates[i], dimension + 1);
      if (!pairs.impose(equations)) return;
      add_generating_function(result, std::move(pairs), left.coefficient * right.coefficient, 1);
    });
  });
  return result.finish();
}

TermSum restricted(const TermSum& sum, const Matrix& direction, const Matrix& inequalities) {
  TermCollector result(sum.variables());
  sum.for_each([&](Term& term) {
    Polyhedron part = part_within(term, direction, inequalities);
    add_generating_function(result, std::move(part), term.coefficient, 1);
  });
  return result.finish();
}

Rational total_within(const TermSum& sum, const Matrix& direction, const Matrix& inequalities) {
  Rational total;
  sum.for_each([&](Term& term) {
    Integer count = count_points(part_within(term, direction, inequalities).inequalities, 1).value();
    total += term.coefficient * count;
  });
  return total;
}

}  // namespace toric
