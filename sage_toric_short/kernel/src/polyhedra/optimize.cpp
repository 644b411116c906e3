#include "polyhedra/optimize.h"

#include "polyhedra/points.h"

namespace toric {
namespace {

// The least value of an affine form that is at least `bound` on the polyhedron; none if there is no lattice point.
std::optional<Integer> least_value(const Matrix& inequalities, const Vector& form, const Integer& bound) {
  Polyhedron values{inequalities, Matrix(0, inequalities.columns())};
  values.coordinates.append(form);
  auto value_up_to = [&](const std::optional<Integer>& limit) -> std::optional<Integer> {
    Polyhedron cap = values;
    if (limit) {
      Vector row = negated(form);
      row[0] += *limit;
      cap.inequalities.append(row);
    }
    auto run = find_run(std::move(cap));
    if (!run) return std::nullopt;
    return std::min(run->first[0], run->point(run->length - 1)[0]);
  };
  if (value_up_to(bound)) return bound;
  std::optional<Integer> best = value_up_to(std::nullopt);

  // Bisect the length of the gap to the bound first, then the gap. Values near the optimum are often sparse, so
  // every other step asks whether the best one is optimal already.
  Integer impossible = bound;
  for (bool confirm = false; best && *best - impossible > 1; confirm = !confirm) {
    int64_t low_bits = (impossible - bound).bits(), high_bits = (*best - bound).bits();
    Integer limit = high_bits - low_bits > 2 ? bound + power_of_two((low_bits + high_bits) / 2)
                    : confirm                ? *best - 1
                                             : floor_divide(impossible + *best, 2);
    if (auto value = value_up_to(limit)) {
      best = value;
    } else {
      impossible = limit;
    }
  }
  return best;
}

}  // namespace

Optimum minimize(Polyhedron polyhedron, const Matrix& costs) {
  for (int i = 0; i < costs.rows(); ++i) {
    if (!polyhedron.tighten()) return {Optimum::kInfeasible, {}};
    Vector form = polyhedron.coordinates.transposed() * costs.row(i);
    form[0] = 0;
    if (!leading_sign(form)) continue;
    form = primitive(std::move(form));

    Tableau tableau(polyhedron.inequalities);
    if (!tableau.feasible()) return {Optimum::kInfeasible, {}};
    tableau.set_objective(form.data());
    auto bound = tableau.floor_of_maximum(tableau.objective_row(), -1);
    if (!bound) return {find_point(polyhedron) ? Optimum::kUnbounded : Optimum::kInfeasible, {}};
    auto value = least_value(polyhedron.inequalities, form, -*bound);
    if (!value) return {Optimum::kInfeasible, {}};

    form[0] = -*value;
    Matrix level(0, int(form.size()));
    level.append(form);
    polyhedron.impose(level);
  }
  auto point = find_point(std::move(polyhedron));
  return point ? Optimum{Optimum::kAttained, std::move(*point)} : Optimum{Optimum::kInfeasible, {}};
}

}  // namespace toric
