// Python's ints and tuples to the kernel's types and back, and calls that release the GIL.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "planner/block.h"
#include "planner/data.h"
#include "polyhedra/polyhedron.h"
#include "support/interrupt.h"

namespace toric {

namespace py = pybind11;

Integer to_integer(py::handle value);
py::object from_integer(const Integer& value);
Vector to_vector(py::handle entries, int size);
py::tuple from_vector(const Integer* entries, int size);
Matrix to_matrix(py::handle rows, int columns);
py::tuple from_matrix(const Matrix& matrix);

// From the fields dimension, inequalities, equations and coordinates. Without any solution to its equations, it is
// the point Z^0 cut by -1 >= 0.
Polyhedron to_polyhedron(py::handle piece);

// From a Piece or a Description. The rows of one that has yet to find them are left alone.
bool has_rows(py::handle given);
Description to_description(py::handle given);

// Lists come back as tuples.
Data to_data(py::handle value);
py::object from_data(const Data& data);

// Runs `work` without the GIL. Python's signal handlers still run, and so does `pause`; what they raise ends it.
template <class Work>
auto interruptibly(Work work, py::handle pause = {}) {
  InterruptScope scope([pause] {
    py::gil_scoped_acquire acquire;
    if (PyErr_CheckSignals()) throw py::error_already_set();
    if (pause && !pause.is_none()) pause();
  });
  py::gil_scoped_release release;
  return work();
}

void bind_parametric(py::module_& module);
void bind_planner(py::module_& module);
void bind_polyhedra(py::module_& module);
void bind_recursion(py::module_& module);
void bind_terms(py::module_& module);
void bind_toric(py::module_& module);
void bind_weights(py::module_& module);

}  // namespace toric

namespace pybind11::detail {

template <>
struct type_caster<toric::Integer> {
  PYBIND11_TYPE_CASTER(toric::Integer, const_name("int"));
  bool load(handle source, bool) {
    value = toric::to_integer(source);
    return true;
  }
  static handle cast(const toric::Integer& source, return_value_policy, handle) {
    return toric::from_integer(source).release();
  }
};

template <>
struct type_caster<toric::Vector> {
  PYBIND11_TYPE_CASTER(toric::Vector, const_name("tuple[int, ...]"));
  bool load(handle source, bool) {
    value = toric::to_vector(source, int(len(source)));
    return true;
  }
  static handle cast(const toric::Vector& source, return_value_policy, handle) {
    return toric::from_vector(source.data(), int(source.size())).release();
  }
};

}  // namespace pybind11::detail
