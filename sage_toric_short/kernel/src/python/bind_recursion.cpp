#include <cmath>

#include "python/conversions.h"
#include "recursion/descent.h"
#include "recursion/order.h"
#include "recursion/table.h"

namespace toric {
namespace {

using recursion::Bounds, recursion::Descent, recursion::Model, recursion::Plan, recursion::Presolved, recursion::Sweep,
    recursion::System, recursion::table_memory, recursion::Unranker;

System system_of(py::handle piece) {
  int columns = piece.attr("dimension").cast<int>() + 1;
  return System(to_matrix(piece.attr("inequalities"), columns), to_matrix(piece.attr("equations"), columns));
}

Matrix coordinates_of(py::handle piece) {
  return to_matrix(piece.attr("coordinates"), piece.attr("dimension").cast<int>() + 1);
}

// For comparing the forms of table with each other, whichever would be the quicker.
std::optional<Integer> count_in_form(py::handle piece, std::vector<int> order, const std::string& form, int parts) {
  System system = system_of(piece);
  std::vector<int> sorted = order;
  std::sort(sorted.begin(), sorted.end());
  bool is_order = int(sorted.size()) == system.dimension() && parts > 0;
  for (int j = 0; is_order && j < system.dimension(); ++j) is_order = sorted[j] == j;
  if (!is_order) throw py::value_error("the order must hold each variable once, and the parts must be positive");
  return interruptibly([&]() -> std::optional<Integer> {
    if (!find_bounds(system, Bounds::kProgrammed)) return std::nullopt;
    Presolved state = presolved(std::move(system));
    auto model = Model::of(state);
    auto plan = model ? Plan::of(*model, order) : std::nullopt;
    if (!plan || std::isinf(plan->seconds(table_memory()))) return std::nullopt;
    Sweep sweep(*plan, table_memory());
    while (!sweep.is_finished()) {
      bool is_dense = form == "dense" || (form == "alternate" && sweep.done % 2);
      sweep.take_step(is_dense && plan->steps[sweep.done].dense_bytes(1) < table_memory(), parts);
    }
    return sweep.count() * state.free_choices();
  });
}

py::list points_from(const Unranker& unranker, Integer rank, int64_t most) {
  if (rank < 0) throw py::index_error("a rank cannot be negative");
  py::list points;
  for (; most-- > 0 && rank < unranker.size(); rank += 1) points.append(unranker.point(rank));
  return points;
}

std::vector<Vector> next_points(Descent& descent, size_t most) {
  return interruptibly([&] { return descent.next(most); });
}

}  // namespace

void bind_recursion(py::module_& module) {
  module.def("count_in_form", count_in_form);
  module.def("has_evident_bounds", [](py::handle piece) {
    System system = system_of(piece);
    return interruptibly([&] { return find_bounds(system, Bounds::kPropagated); });
  });
  module.def("unranker", [](py::handle piece, double most_states) {
    System system = system_of(piece);
    Matrix coordinates = coordinates_of(piece);
    return interruptibly([&] { return Unranker::of(std::move(system), coordinates, most_states); });
  });
  py::class_<Unranker>(module, "Unranker").def_property_readonly("size", &Unranker::size).def("points", points_from);
  module.def("descent", [](py::handle piece) {
    System system = system_of(piece);
    Matrix coordinates = coordinates_of(piece);
    return interruptibly([&] { return Descent::of(std::move(system), coordinates); });
  });
  py::class_<Descent>(module, "Descent")
      .def("points", next_points)
      .def("is_finished", &Descent::is_finished)
      .def("order", &Descent::order)
      .def("last", &Descent::last);
}

}  // namespace toric
