#include "python/conversions.h"
#include "terms/algebra.h"
#include "terms/generating_function.h"
#include "terms/hadamard.h"
#include "terms/modular_value.h"
#include "terms/poles.h"
#include "terms/substitution.h"
#include "terms/value_at_one.h"

namespace toric {
namespace {

using Fraction = std::pair<Integer, Integer>;

Rational to_rational(const Fraction& fraction) {
  if (!fraction.second) throw py::value_error("a coefficient has the denominator 0");
  return {fraction.first, fraction.second};
}

Fraction from_rational(const Rational& value) { return {value.numerator, value.denominator}; }

void require_same_variables(const TermSum& a, const TermSum& b) {
  if (a.variables() != b.variables()) throw py::value_error("the sums have different numbers of variables");
}

TermSum from_terms(int variables, py::iterable terms) {
  TermCollector collector(variables);
  for (py::handle item : terms) {
    auto [coefficient, exponent, rays] = item.cast<std::tuple<Fraction, py::object, py::object>>();
    Term term{to_rational(coefficient), to_vector(exponent, variables), {}};
    for (py::handle ray : rays) {
      term.rays.push_back(to_vector(ray, variables));
      if (!leading_sign(term.rays.back())) throw py::value_error("a denominator 1 - x^b needs b to be nonzero");
    }
    collector.add(term);
  }
  return interruptibly([&] { return collector.finish(); });
}

py::tuple oriented_term(const TermSum& sum, size_t position, py::handle direction) {
  if (position >= sum.size()) throw py::index_error("there is no such term");
  Term term = sum[position];
  term.orient(to_matrix(direction, sum.variables()));
  return py::make_tuple(from_rational(term.coefficient), term.exponent, py::tuple(py::cast(term.rays)));
}

void add_piece(TermCollector& terms, py::handle piece, int threads, std::atomic<int64_t>* cones_left,
               py::handle pause) {
  if (!has_rows(piece)) {
    Description hull = to_description(piece);
    Matrix map = to_matrix(piece.attr("coordinates"), hull.dimension() + 1);
    if (interruptibly([&] { return add_generating_function_of_hull(terms, hull, map, threads, cones_left); }, pause))
      return;
  }
  Polyhedron polyhedron = to_polyhedron(piece);
  interruptibly([&] { add_generating_function(terms, std::move(polyhedron), 1, threads, cones_left); }, pause);
}

std::optional<TermSum> generating_function(int variables, py::iterable pieces, int threads,
                                           std::optional<int64_t> most_cones, py::handle pause) {
  std::atomic<int64_t> cones_left(most_cones.value_or(0));
  TermCollector collector(variables);
  for (py::handle piece : pieces) {
    if (int(py::len(piece.attr("coordinates"))) != variables) throw py::value_error("a piece has the wrong dimension");
    try {
      add_piece(collector, piece, threads, most_cones ? &cones_left : nullptr, pause);
    } catch (const TooManyCones&) {
      return std::nullopt;
    }
    if (PyErr_CheckSignals()) throw py::error_already_set();
  }
  return interruptibly([&] { return collector.finish(); });
}

TermSum plus(const TermSum& a, const TermSum& b, const Fraction& factor) {
  require_same_variables(a, b);
  Rational multiple = to_rational(factor);
  return interruptibly([&] { return a.plus(b, multiple); });
}

TermSum times(const TermSum& a, const TermSum& b) {
  require_same_variables(a, b);
  return interruptibly([&] { return with_binomials_cancelled(product(a, b)); });
}

TermSum hadamard(const TermSum& a, const TermSum& b, py::handle direction_rows) {
  require_same_variables(a, b);
  Matrix direction = to_matrix(direction_rows, a.variables());
  return interruptibly([&] { return with_binomials_cancelled(hadamard_product(a, b, direction)); });
}

// Binds a function of a series and some inequalities on its exponents.
template <class Function>
auto on_part(Function function) {
  return [function](const TermSum& sum, py::handle direction_rows, py::handle rows) {
    Matrix direction = to_matrix(direction_rows, sum.variables()), inequalities = to_matrix(rows, sum.variables() + 1);
    return interruptibly([&] { return function(sum, direction, inequalities); });
  };
}

// Binds a function whose arguments need no checks.
template <class Result, class... Arguments>
auto unchecked(Result (*function)(Arguments...)) {
  return [function](Arguments... arguments) { return interruptibly([&] { return function(arguments...); }); };
}

}  // namespace

void bind_terms(py::module_& module) {
  py::class_<TermSum>(module, "TermSum")
      .def(py::init(&from_terms))
      .def_property_readonly("variables", &TermSum::variables)
      .def("__len__", &TermSum::size)
      .def("term", oriented_term)
      .def("plus", plus)
      .def("times", times)
      .def("times_binomial",
           [](const TermSum& sum, py::handle entries) {
             Vector ray = to_vector(entries, sum.variables());
             return interruptibly([&] { return times_binomial(sum, ray); });
           })
      .def("short_numerator", unchecked(short_numerator))
      .def("lowest_position", unchecked(lowest_position))
      .def("has_positive_terms",
           [](const TermSum& sum, py::handle rows) {
             Matrix direction = to_matrix(rows, sum.variables());
             return interruptibly([&] { return has_positive_terms(sum, direction); });
           })
      .def("hadamard_product", hadamard)
      .def("restricted", on_part(restricted))
      .def("total_within", on_part([](auto&... arguments) { return from_rational(total_within(arguments...)); }))
      .def("derivative", unchecked(derivative))
      .def("common_denominator", unchecked(common_denominator))
      .def("pole_obstructions", unchecked(pole_obstructions))
      .def("residue_at_one", unchecked(residue_at_one))
      .def("exponent_box", unchecked(exponent_box))
      .def("exponent_bits", unchecked(exponent_bits))
      .def("modular_value", unchecked(modular_value))
      .def("value_at_one",
           [](const TermSum& sum) { return from_rational(interruptibly([&] { return value_at_one(sum); })); })
      .def("substitute", [](const TermSum& sum, py::handle rows) {
        Matrix map = to_matrix(rows, sum.variables());
        return interruptibly([&] { return with_binomials_cancelled(substitute(sum, map)); });
      });
  module.def("generating_function", generating_function);
}

}  // namespace toric
