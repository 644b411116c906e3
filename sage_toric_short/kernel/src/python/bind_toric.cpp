#include "python/conversions.h"
#include "toric/completion.h"
#include "toric/graver_rule.h"
#include "toric/groebner_rule.h"
#include "toric/minimal_generators.h"
#include "toric/moves.h"
#include "toric/rank_two.h"

namespace toric {
namespace {

py::list from_pieces(const std::vector<BasisPiece>& pieces) {
  py::list result;
  for (const BasisPiece& piece : pieces) result.append(py::make_tuple(piece.support, from_matrix(piece.inequalities)));
  return result;
}

py::list groebner_pieces(py::handle basis_rows, py::handle order_rows, int rank, bool closed_form, py::handle pause) {
  Matrix basis = to_matrix(basis_rows, rank), order = to_matrix(order_rows, rank);
  return from_pieces(interruptibly(
      [&] {
        if (closed_form && rank == 2) return groebner_in_rank_two(basis, order);
        return refine(basis, order, GroebnerRule(basis, order));
      },
      pause));
}

py::list graver_pieces(py::handle basis_rows, int rank, bool closed_form, py::handle pause) {
  Matrix basis = to_matrix(basis_rows, rank);
  return from_pieces(interruptibly(
      [&] { return closed_form && rank == 2 ? graver_in_rank_two(basis) : refine(basis, basis, GraverRule(basis)); },
      pause));
}

using Vectors = std::vector<Vector>;

Vectors completed_groebner(const Vectors& generators, py::handle order_rows, const Vector& weights, py::handle pause) {
  Matrix order = to_matrix(order_rows, int(weights.size()));
  return interruptibly([&] { return complete_groebner(generators, order, weights); }, pause);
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
  module.def("graver_pieces", graver_pieces);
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
