#include "python/conversions.h"
#include "toric/graver_rule.h"
#include "toric/groebner_rule.h"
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
  return from_pieces(interruptibly([&] {
    if (closed_form && rank == 2) return groebner_in_rank_two(basis, order);
    return refine(basis, order, GroebnerRule(basis, order));
  }, pause));
}

py::list graver_pieces(py::handle basis_rows, int rank, bool closed_form, py::handle pause) {
  Matrix basis = to_matrix(basis_rows, rank);
  return from_pieces(interruptibly([&] {
    return closed_form && rank == 2 ? graver_in_rank_two(basis) : refine(basis, basis, GraverRule(basis));
  }, pause));
}

}  // namespace

void bind_toric(py::module_& module) {
  module.def("groebner_pieces", groebner_pieces);
  module.def("graver_pieces", graver_pieces);
}

}  // namespace toric
