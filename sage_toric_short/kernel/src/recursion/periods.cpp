#include "recursion/periods.h"

#include <numeric>

namespace toric::recursion {
namespace {

using Lines = std::vector<std::vector<Entry>>;

// Lines with at most two entries, each 1 or -1, are the edges of a signed graph. Its matrix is totally unimodular if
// signs at the nodes can make the two entries of every edge opposite; otherwise the inverse of each basis is still
// half-integral. Returns 1 or 2 accordingly, or 0 if the lines are no such edges.
int graph_denominator(const Lines& edges, size_t nodes) {
  // Node k appears as 2 k with one sign, and as 2 k + 1 with the other.
  std::vector<int> parents(2 * nodes);
  std::iota(parents.begin(), parents.end(), 0);
  auto root = [&](int k) {
    while (parents[k] != k) k = parents[k] = parents[parents[k]];
    return k;
  };
  for (const auto& edge : edges) {
    auto is_unit = [](const Entry& entry) { return abs(entry.coefficient) == 1; };
    if (edge.size() > 2 || !std::all_of(edge.begin(), edge.end(), is_unit)) return 0;
    for (int sign = 0; sign < 2 && edge.size() == 2; ++sign) {
      int other = root(2 * edge[1].variable + (sign ^ (edge[0].coefficient == edge[1].coefficient)));
      parents[root(2 * edge[0].variable + sign)] = other;
    }
  }
  for (size_t k = 0; k < nodes; ++k) {
    if (root(int(2 * k)) == root(int(2 * k + 1))) return 2;
  }
  return 1;
}

// A matrix whose lines are each a stretch of ones, or of minus ones, is totally unimodular.
bool are_intervals(const Lines& lines) {
  return std::all_of(lines.begin(), lines.end(), [](const auto& line) {
    for (size_t k = 0; k < line.size(); ++k) {
      if (line[k].variable != line[0].variable + int(k)) return false;
      if (line[k].coefficient != line[0].coefficient.sign()) return false;
    }
    return true;
  });
}

Lines transposed(const Lines& rows, size_t columns) {
  Lines result(columns);
  for (size_t i = 0; i < rows.size(); ++i) {
    for (const Entry& entry : rows[i]) result[entry.variable].push_back({int(i), entry.coefficient});
  }
  return result;
}

}  // namespace

std::optional<Vector> proven_denominators(const Matrix& inequalities, const Matrix& equations) {
  // This dilation makes every constant an integer when its row is primitive. Bounds on single variables then change
  // none of the proofs.
  int dimension = inequalities.columns() - 1;
  Integer scale = 1;
  Lines as_given;
  for (const Matrix* forms : {&equations, &inequalities}) {
    for (int i = 0; i < forms->rows(); ++i) {
      const Integer* form = (*forms)[i];
      Integer divisor = content(form + 1, dimension);
      if (divisor > 1) scale = lcm(scale, floor_divide(divisor, gcd(divisor, form[0])));
      std::vector<Entry> entries;
      for (int j = 0; j < dimension; ++j) {
        if (form[j + 1]) entries.push_back({j, floor_divide(form[j + 1], divisor)});
      }
      if (entries.size() > 1) as_given.push_back(std::move(entries));
    }
  }
  Lines rows;
  for (Row& row : System(inequalities, equations).rows) rows.push_back(std::move(row.entries));

  if (rows.size() == 1) {
    Vector denominators;
    for (const Entry& entry : rows[0]) denominators.push_back(scale * abs(entry.coefficient));
    return denominators;
  }
  int by_rows = graph_denominator(rows, dimension);
  int by_columns = graph_denominator(transposed(rows, dimension), rows.size());
  if (by_rows == 1 || by_columns == 1 || are_intervals(rows) || are_intervals(transposed(as_given, dimension))) {
    return Vector{scale};
  }
  if (by_rows || by_columns) return Vector{2 * scale};
  return std::nullopt;
}

}  // namespace toric::recursion
