#include "lattice/lll.h"
#include "polyhedra/double_description.h"
#include "python/conversions.h"
#include "toric/completion.h"
#include "toric/listed_hilbert.h"
#include "toric/minimal_generators.h"
#include "toric/moves.h"
#include "toric/normality.h"
#include "toric/rank_two.h"
#include "toric/residues.h"
#include "toric/sail.h"
#include "toric/staircase.h"

namespace toric {
namespace {

using Vectors = std::vector<Vector>;

// A polytope with so few points is handed over as those points.
constexpr int kFewPoints = 8, kFewSlices = 16;

// Disjoint points, and polytopes that have full dimension and no needless row.
struct Parts {
  Vectors points;
  std::vector<Polyhedron> solids;

  void add(Polyhedron part) {
    if (!part.dimension() && !part.inequalities.rows()) return points.push_back(part.coordinates.column(0));
    auto runs = list_runs(part, kFewPoints, kFewSlices);
    Integer size;
    for (size_t i = 0; runs && i < runs->size(); ++i) size += (*runs)[i].length;
    if (runs && size <= kFewPoints) {
      for (const Run& run : *runs) {
        for (int k = 0; k < run.length.small(); ++k) points.push_back(run.point(k));
      }
    } else if (find_run(part) && part.make_full_dimensional()) {
      drop_redundant_rows(part);
      solids.push_back(std::move(part));
    }
  }

  // As pairs (v+, v-).
  Parts(const Matrix& basis, std::vector<BasisPiece> pieces) {
    for (auto& [support, part] : pieces) {
      Matrix halves(2 * basis.rows(), basis.columns());
      for (int i = 0; i < basis.rows(); ++i) {
        add_multiple(halves[support[i] ? i : i + basis.rows()], support[i] ? 1 : -1, basis[i], basis.columns());
      }
      part.coordinates = halves * part.coordinates;
      add(std::move(part));
    }
  }

  explicit Parts(std::vector<Polyhedron> parts) {
    for (Polyhedron& part : parts) add(std::move(part));
  }

  py::tuple to_python() const {
    py::list described;
    for (const Polyhedron& solid : solids) {
      described.append(
          py::make_tuple(solid.dimension(), from_matrix(solid.inequalities), from_matrix(solid.coordinates)));
    }
    return py::make_tuple(points, described);
  }
};

py::list groebner_pieces(py::handle basis_rows, py::handle order_rows, int rank, bool closed_form, py::handle pause) {
  Matrix basis = to_matrix(basis_rows, rank), order = to_matrix(order_rows, rank);
  auto work = [&] {
    return closed_form && rank == 2 ? groebner_in_rank_two(basis, order) : refine_groebner(basis, order, {}, false);
  };
  py::list result;
  for (const BasisPiece& piece : interruptibly(work, pause)) {
    result.append(py::make_tuple(piece.support, from_matrix(piece.points.inequalities)));
  }
  return result;
}

py::tuple groebner_parts(py::handle basis_rows, py::handle order_rows, int rank, const Vectors& seeds,
                         py::handle pause) {
  Matrix basis = to_matrix(basis_rows, rank), order = to_matrix(order_rows, rank);
  auto work = [&] {
    return Parts(basis, rank == 2 ? groebner_in_rank_two(basis, order) : refine_groebner(basis, order, seeds, true));
  };
  return interruptibly(work, pause).to_python();
}

py::tuple graver_parts(py::handle basis_rows, int rank, bool closed_form, py::handle pause) {
  Matrix basis = to_matrix(basis_rows, rank);
  auto method = !closed_form ? refine_graver : rank == 2 ? graver_in_rank_two : graver_by_cells;
  return interruptibly([&] { return Parts(basis, method(basis)); }, pause).to_python();
}

py::tuple hilbert_parts(py::handle facet_rows, int rank, bool closed_form, py::handle pause) {
  Matrix facets = to_matrix(facet_rows, rank);
  auto method = closed_form && rank <= 3 ? hilbert_by_sail : refine_hilbert;
  return interruptibly([&] { return Parts(method(facets)); }, pause).to_python();
}

// The rays of the cone on which the rows are not negative, and the rows that it needs. They are primitive and distinct.
py::tuple dual_cone(py::handle given, int rank, py::handle pause) {
  Matrix rows = to_matrix(given, rank);
  auto work = [&] {
    DoubleDescription description(rows);
    description.advance();
    return std::pair(description.rays(), rank == 1 ? rows : description.needed_constraints());
  };
  auto [rays, needed] = interruptibly(work, pause);
  return py::make_tuple(from_matrix(rays), from_matrix(needed));
}

Vectors listed_hilbert(py::handle facet_rows, py::handle ray_rows, int rank, py::handle pause) {
  Matrix facets = to_matrix(facet_rows, rank), rays = to_matrix(ray_rows, rank);
  return interruptibly([&] { return list_hilbert(facets, rays); }, pause);
}

bool generates(py::handle facet_rows, int rank, const Vectors& generators, py::handle pause) {
  Matrix facets = to_matrix(facet_rows, rank);
  return interruptibly([&] { return generates_cone(facets, generators); }, pause);
}

py::tuple completed_groebner(const Vectors& generators, py::handle order_rows, const Vector& weights, size_t budget,
                             py::handle pause) {
  Matrix order = to_matrix(order_rows, int(weights.size()));
  Completed found = interruptibly([&] { return complete_groebner(generators, order, weights, budget); }, pause);
  return py::make_tuple(found.moves, found.is_whole);
}

py::tuple standard_boxes(const Vectors& heads, int variables, py::handle pause) {
  Vectors lows, highs;
  auto keep = [&](const Vector& low, const Vector& high) { lows.push_back(low), highs.push_back(high); };
  interruptibly([&] { for_standard_boxes(heads, variables, keep); }, pause);
  return py::make_tuple(lows, highs);
}

std::pair<Integer, Integer> degrees_outside(const Vectors& heads, const Vector& weights, py::handle pause) {
  return interruptibly([&] { return standard_degrees(heads, weights); }, pause);
}

// The first `measured` columns are reduced, and the others follow along.
py::tuple reduced_basis(py::handle rows, int columns, int measured) {
  Matrix basis = to_matrix(rows, columns);
  interruptibly([&] { lll_reduce(basis, measured); });
  return from_matrix(basis);
}

Residues residues(int64_t modulus, const Vector& generators, py::handle pause) {
  if (modulus < 1) throw std::invalid_argument("the modulus must be positive");
  return interruptibly([&] { return Residues(modulus, generators); }, pause);
}

Vectors completed_graver(const Vectors& generators, py::handle pause) {
  return interruptibly([&] { return complete_graver(generators); }, pause);
}

Vectors minimal_among(const Vectors& basis, py::handle degree_rows, int columns) {
  Matrix degrees = to_matrix(degree_rows, columns);
  return interruptibly([&] { return minimal_generators(basis, degrees); });
}

}  // namespace

void bind_toric(py::module_& module) {
  module.def("groebner_pieces", groebner_pieces);
  module.def("groebner_parts", groebner_parts);
  module.def("graver_parts", graver_parts);
  module.def("hilbert_parts", hilbert_parts);
  module.def("dual_cone", dual_cone);
  module.def("list_hilbert", listed_hilbert);
  module.def("generates_cone", generates);
  module.def("standard_boxes", standard_boxes);
  module.def("standard_degrees", degrees_outside);
  module.def("reduced_basis", reduced_basis);
  py::class_<Residues>(module, "Residues")
      .def(py::init(&residues))
      .def("least", &Residues::least)
      .def("summary", [](const Residues& table) { return py::make_tuple(table.largest, table.total, table.needed); });
  module.def("complete_groebner", completed_groebner);
  module.def("complete_graver", completed_graver);
  module.def("minimal_generators", minimal_among);
  py::class_<Moves>(module, "Moves")
      .def(py::init<>())
      .def("add", &Moves::add)
      .def("normal_form", [](const Moves& moves, const Vector& exponents, int64_t most_steps) {
        return interruptibly([&] { return moves.normal_form(exponents, most_steps); });
      });
}

}  // namespace toric
