#include "planner/block.h"

#include <numeric>
#include <set>

#include "lattice/equations.h"
#include "polyhedra/points.h"

namespace toric {
namespace {

Polytope of_kind(Polytope::Kind kind) {
  Polytope result(0);
  result.kind = kind;
  result.coordinates = Matrix::identity(1);
  return result;
}

// Each once, in the order given, and without those that hold everywhere.
Matrix distinct_primitive(const Matrix& rows, bool drop_constants) {
  Matrix result(0, rows.columns());
  std::set<Vector> seen;
  for (int i = 0; i < rows.rows(); ++i) {
    bool is_constant = !leading_sign(rows[i] + 1, rows.columns() - 1);
    if (is_constant && (drop_constants ? rows[i][0].sign() >= 0 : !rows[i][0])) continue;
    if (auto [place, is_new] = seen.insert(primitive(rows.row(i))); is_new) result.append(*place);
  }
  return result;
}

// A basis of the solutions (n, x) of the equations, as columns: first one with the least n > 0, then those with n = 0.
std::optional<Matrix> lattice_of_dilations(Matrix equations) {
  int width = equations.columns();
  if (!equations.rows()) return Matrix::identity(width);
  Vector degree(width);
  degree[0] = 1;
  equations.append(degree);
  LatticeSplitting parts = split_lattice(equations);
  equations.drop_last_row();
  Vector upwards = parts.complement.row(parts.complement.rows() - 1);
  if (!upwards[0] || leading_sign(equations * upwards)) return std::nullopt;
  Matrix basis(0, width);
  basis.append(upwards[0].sign() > 0 ? upwards : negated(upwards));
  basis.append(parts.kernel);
  return basis.transposed();
}

// The rows z with coordinates z = generator; no rows unless each generator has one.
Matrix preimages(const Matrix& coordinates, const Matrix& generators) {
  int width = coordinates.columns();
  Matrix forms(coordinates.rows(), width + 1), result(0, width);
  if (!generators.rows()) return result;
  for (int i = 0; i < forms.rows(); ++i) std::copy_n(coordinates[i], width, forms[i] + 1);
  Tableau inverse(forms);
  Vector tight(width), z(width);
  for (int i = 0; i < generators.rows(); ++i) {
    poll_interrupt();
    for (int k = 0; k < width; ++k) tight[k] = generators[i][inverse.tight_row(k + 1)];
    for (int k = 0; k < width; ++k) {
      z[k] = floor_divide(dot(inverse[inverse.coordinate_row(k)] + 1, tight.data(), width), inverse.denominator());
    }
    for (int row : inverse.loose_rows()) {
      if (dot(coordinates[row], z.data(), width) != generators[i][row]) return Matrix(0, width);
    }
    result.append(z);
  }
  return result;
}

Polytope with_rows(const Description& given, Matrix inequalities, Matrix coordinates, Tableau feasible) {
  Polytope result(inequalities.columns() - 1);
  result.inequalities = std::move(inequalities);
  result.generators = preimages(coordinates, given.generators);
  result.coordinates = std::move(coordinates);
  result.irredundant = result.extreme = given.irredundant;
  result.feasible = std::move(feasible);
  return result;
}

Polytope points_by_rows(const Description& given) {
  Polyhedron polyhedron{given.inequalities, Matrix::identity(given.dimension() + 1)};
  auto tableau = polyhedron.impose(given.equations) ? polyhedron.make_full_dimensional() : std::nullopt;
  if (!tableau) return of_kind(Polytope::kEmpty);
  if (!tableau->bounded()) return of_kind(find_point(polyhedron) ? Polytope::kUnbounded : Polytope::kEmpty);
  return with_rows(given, std::move(polyhedron.inequalities), std::move(polyhedron.coordinates), std::move(*tableau));
}

Polytope dilations_by_rows(const Description& given) {
  Matrix closure = given.inequalities, coordinates = Matrix::identity(given.dimension() + 1);
  closure.append(given.strict);
  for (Matrix equations = given.equations;;) {
    auto basis = lattice_of_dilations(equations);
    if (!basis) return of_kind(Polytope::kEmpty);
    closure = distinct_primitive(closure * *basis, true);
    coordinates = coordinates * *basis;
    Tableau tableau(closure);
    if (!tableau.feasible()) return of_kind(Polytope::kEmpty);
    equations = implicit_equations(closure, tableau);
    if (equations.rows()) continue;

    Matrix strict = given.strict * coordinates;
    for (int i = 0; i < strict.rows(); ++i) {
      if (!leading_sign(strict[i], strict.columns())) return of_kind(Polytope::kEmpty);
    }
    bool is_bounded = tableau.bounded();
    Polytope result = with_rows(given, std::move(closure), std::move(coordinates), std::move(tableau));
    result.strict = distinct_primitive(strict, true);
    if (!is_bounded) result.kind = Polytope::kUnbounded;
    return result;
  }
}

Polytope by_generators(const Description& given, Subject subject) {
  Matrix generators = distinct_primitive(given.generators, false);
  auto basis = lattice_of_dilations(split_lattice(generators).kernel);
  if (!basis || (subject == Subject::kPoints && (*basis)[0][0] != 1)) return of_kind(Polytope::kEmpty);
  Polytope result(basis->columns() - 1);
  result.has_rows = false;
  result.generators = basis->rows() == basis->columns() ? std::move(generators) : preimages(*basis, generators);
  result.extreme = result.generators.rows() == basis->columns();
  result.coordinates = std::move(*basis);
  Vector degrees = result.generators.column(0);
  if (std::count(degrees.begin(), degrees.end(), 0)) result.kind = Polytope::kUnbounded;
  if (result.kind == Polytope::kUnbounded && subject == Subject::kPoints &&
      !std::count(degrees.begin(), degrees.end(), 1)) {
    DoubleDescription dual(result.generators);
    dual.advance();
    if (!find_point(Polyhedron::of(dual.rays()))) result.kind = Polytope::kEmpty;
  }
  return result;
}

// For each variable, the least one that it is linked with.
std::vector<int> linked_variables(const Description& given) {
  std::vector<int> leader(given.dimension());
  std::iota(leader.begin(), leader.end(), 0);
  auto find = [&](int k) {
    while (leader[k] != k) k = leader[k] = leader[leader[k]];
    return k;
  };
  for (const Matrix* rows : {&given.inequalities, &given.equations, &given.strict}) {
    for (int i = 0; i < rows->rows(); ++i) {
      for (int k = 0, previous = -1; k < given.dimension(); ++k) {
        if (!(*rows)[i][k + 1]) continue;
        if (previous >= 0) {
          int a = find(previous), b = find(k);
          leader[std::max(a, b)] = std::min(a, b);
        }
        previous = k;
      }
    }
  }
  for (int k = 0; k < given.dimension(); ++k) leader[k] = find(k);
  return leader;
}

Vector entries_of(const Integer* row, const std::vector<int>& variables) {
  Vector entries{row[0]};
  for (int k : variables) entries.push_back(row[k + 1]);
  return entries;
}

}  // namespace

Polytope reduced(const Description& given, Subject subject) {
  if (!given.has_rows) return by_generators(given, subject);
  return subject == Subject::kPoints ? points_by_rows(given) : dilations_by_rows(given);
}

void complete(Polytope& polytope, const DoubleDescription& other) {
  if (polytope.has_rows) {
    polytope.generators = other.rays();
    Matrix facets = other.needed_constraints();
    if (facets.rows() < polytope.inequalities.rows()) polytope.feasible = Tableau(polytope.inequalities = facets);
  } else {
    polytope.generators = other.needed_constraints();
    polytope.feasible = Tableau(polytope.inequalities = other.rays());
  }
  polytope.has_rows = polytope.irredundant = polytope.extreme = true;
}

std::vector<Block> independent_blocks(Description given, Subject subject, bool whole) {
  int dimension = given.dimension();
  if (subject == Subject::kPoints && given.strict.rows()) {
    for (int i = 0; i < given.strict.rows(); ++i) given.strict[i][0] -= 1;
    given.inequalities.append(std::exchange(given.strict, Matrix(0, dimension + 1)));
  }
  std::vector<int> leader = whole || !given.has_rows ? std::vector<int>(dimension) : linked_variables(given);
  std::vector<std::vector<int>> members(1);
  std::vector<int> block_of(dimension + 1);  // rows with no variable go to the first block
  for (int k = 0; k < dimension; ++k) {
    if (k && leader[k] == k) members.emplace_back();
    block_of[k] = leader[k] == k ? int(members.size()) - 1 : block_of[leader[k]];
    members[block_of[k]].push_back(k);
  }
  std::vector<Block> blocks;
  if (members.size() == 1) {
    blocks.push_back({std::move(members[0]), std::move(given), std::nullopt});
    return blocks;
  }
  for (const auto& variables : members) {
    Description part(int(variables.size()));
    part.irredundant = given.irredundant;
    for (int i = 0; i < given.generators.rows(); ++i)
      part.generators.append(entries_of(given.generators[i], variables));
    part.generators = distinct_primitive(part.generators, false);
    blocks.push_back({variables, std::move(part), std::nullopt});
  }
  for (auto kind : {&Description::inequalities, &Description::equations, &Description::strict}) {
    const Matrix& rows = given.*kind;
    for (int i = 0; i < rows.rows(); ++i) {
      int first = 0;
      while (first < dimension && !rows[i][first + 1]) ++first;
      Block& block = blocks[block_of[first]];
      (block.given.*kind).append(entries_of(rows[i], block.variables));
    }
  }
  // If one is empty, it had better be found before a long one is begun.
  std::stable_sort(blocks.begin(), blocks.end(),
                   [](const Block& a, const Block& b) { return a.variables.size() < b.variables.size(); });
  return blocks;
}

}  // namespace toric
