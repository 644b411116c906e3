#include "cones/walk.h"
#include "lattice/equations.h"
#include "lattice/lll.h"
#include "polyhedra/optimize.h"
#include "polyhedra/points.h"
#include "polyhedra/sampling.h"
#include "python/conversions.h"

namespace toric {
namespace {

// Generators of the recession cone of the image; a line gives two. None if there is no lattice point.
std::vector<Vector> recession_generators(Polyhedron polyhedron) {
  std::vector<Vector> generators;
  auto tableau = polyhedron.make_full_dimensional();
  if (!tableau || tableau->bounded() || !find_point(polyhedron)) return generators;
  int dimension = polyhedron.dimension();
  LatticeSplitting lines = split_lattice(polyhedron.inequalities.column_range(1, dimension + 1));
  for (int i = 0; i < lines.kernel.rows(); ++i) {
    generators.push_back(polyhedron.image_of_direction(lines.kernel.row(i)));
    generators.push_back(negated(generators.back()));
  }
  polyhedron.substitute(affine_substitution(Vector(dimension), lines.complement));
  for (const Vector& ray : extreme_rays(polyhedron.inequalities))
    generators.push_back(polyhedron.image_of_direction(ray));
  return generators;
}

// A hull's rays serve as they are, so that its facets need not be found.
std::vector<Vector> recession_generators_of(py::handle piece) {
  if (has_rows(piece)) {
    Polyhedron polyhedron = to_polyhedron(piece);
    return interruptibly([&] { return recession_generators(std::move(polyhedron)); });
  }
  Description hull = to_description(piece);
  Polyhedron map{Matrix(0, hull.dimension() + 1), to_matrix(piece.attr("coordinates"), hull.dimension() + 1)};
  std::vector<Vector> rays;
  for (int i = 0; i < hull.generators.rows(); ++i) {
    const Integer* row = hull.generators[i];
    if (!row[0]) rays.push_back(map.image_of_direction(Vector(row + 1, row + hull.dimension() + 1)));
  }
  if (!rays.empty() && interruptibly([&] { return reduced(hull, Subject::kPoints).kind; }) == Polytope::kEmpty)
    return {};
  return rays;
}

// The dimension, the inequalities and the coordinates.
py::tuple from_polyhedron(const Polyhedron& polyhedron) {
  return py::make_tuple(polyhedron.dimension(), from_matrix(polyhedron.inequalities),
                        from_matrix(polyhedron.coordinates));
}

py::object simplified(py::handle piece) {
  Polyhedron polyhedron = to_polyhedron(piece);
  bool feasible = interruptibly([&] {
    if (!polyhedron.make_full_dimensional()) return false;
    drop_redundant_rows(polyhedron);
    return true;
  });
  return feasible ? py::object(from_polyhedron(polyhedron)) : py::none();
}

py::tuple optimum(py::handle piece, py::handle cost_rows) {
  Polyhedron polyhedron = to_polyhedron(piece);
  Matrix costs = to_matrix(cost_rows, polyhedron.coordinates.rows());
  Optimum result = interruptibly([&] { return minimize(polyhedron, costs); });
  const char* statuses[] = {"attained", "infeasible", "unbounded"};
  return py::make_tuple(statuses[result.status], result.point);
}

py::tuple splitting(py::handle rows, int columns) {
  Matrix forms = to_matrix(rows, columns);
  LatticeSplitting result = interruptibly([&] {
    LatticeSplitting parts = split_lattice(forms);
    lll_reduce(parts.kernel);
    return parts;
  });
  return py::make_tuple(from_matrix(result.kernel), from_matrix(result.complement));
}

PointSearch search_in(py::handle piece) {
  Polyhedron polytope = to_polyhedron(piece);
  bool has_bound = interruptibly([&] {
    Tableau tableau(polytope.inequalities);
    return !tableau.feasible() || tableau.bounded();
  });
  if (!has_bound) throw py::value_error("an unbounded polyhedron cannot be listed");
  return PointSearch(std::move(polytope));
}

py::tuple next_run(PointSearch& search) {
  auto run = interruptibly([&] { return search.next(); });
  if (!run) throw py::stop_iteration();
  return py::make_tuple(run->first, run->step, run->length);
}

// Binds a function of one polyhedron.
template <class Result>
auto on_piece(Result (*function)(Polyhedron)) {
  return [function](py::handle piece) {
    Polyhedron polyhedron = to_polyhedron(piece);
    return interruptibly([&] { return function(std::move(polyhedron)); });
  };
}

}  // namespace

void bind_polyhedra(py::module_& module) {
  module.def("find_point", on_piece(find_point));
  module.def("recession_generators", recession_generators_of);
  module.def("simplified", simplified);
  module.def("minimize", optimum);
  module.def("split_lattice", splitting);
  module.def("independent_rows", [](py::handle rows, int columns) {
    Matrix matrix = to_matrix(rows, columns);
    return interruptibly([&] { return independent_rows(std::move(matrix)); });
  });
  module.def("boxed", on_piece(boxed));
  py::class_<BoxedPolytope>(module, "BoxedPolytope")
      .def_readonly("low", &BoxedPolytope::low)
      .def_readonly("high", &BoxedPolytope::high)
      .def("description", [](const BoxedPolytope& box) { return from_polyhedron(box.polytope); })
      .def("sample", [](const BoxedPolytope& box, const std::vector<uint32_t>& seed) {
        return interruptibly([&] { return sample_by_rejection(box, seed); });
      });
  py::class_<PointSearch>(module, "Runs")
      .def(py::init(&search_in))
      .def("__iter__", [](py::object self) { return self; })
      .def("__next__", next_run);
}

}  // namespace toric
