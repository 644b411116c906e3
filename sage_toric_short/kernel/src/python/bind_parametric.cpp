#include "parametric/counter.h"
#include "python/conversions.h"

namespace toric {
namespace {

std::unique_ptr<ParametricCounter> counter_of(int size, py::handle inequalities, py::handle equations, int parameters,
                                              py::handle weight, py::handle pause) {
  Matrix rows = to_matrix(inequalities, size + 1), equal = to_matrix(equations, size + 1);
  Matrix monomials = to_matrix(weight, size + 1);
  WeightTerms terms(monomials.rows());
  for (int i = 0; i < monomials.rows(); ++i) {
    terms[i].first = monomials[i][0];
    for (int k = 1; k <= size; ++k) terms[i].second.push_back(int(monomials[i][k].small()));
  }
  return interruptibly([&] { return std::make_unique<ParametricCounter>(Family(rows, equal, parameters), terms); },
                       pause);
}

py::object family_of(const ParametricCounter& counter) {
  const Family& family = counter.family;
  if (family.is_empty) return py::none();
  return py::make_tuple(family.is_unbounded, family.free, from_matrix(family.to_lattice),
                        from_matrix(family.coordinates), from_matrix(family.rows));
}

// Of the part without floors: the coefficients with their exponents, and the denominator.
py::tuple polynomial_terms(const Formula& formula) {
  py::list terms;
  auto part = formula.terms.find({});
  for (size_t i = 0; part != formula.terms.end() && i < part->second.size(); ++i) {
    if (part->second[i]) terms.append(py::make_tuple(part->second[i], formula.monomials->exponents(int(i))));
  }
  return py::make_tuple(terms, formula.denominator);
}

// Each summand is (numerator, denominator, formula).
Formula combined(py::handle given, py::handle domain, bool shorten) {
  std::vector<std::pair<Rational, const Formula*>> summands;
  for (py::handle item : given) {
    auto fields = item.cast<py::tuple>();
    summands.emplace_back(Rational(to_integer(fields[0]), to_integer(fields[1])), fields[2].cast<const Formula*>());
  }
  Matrix rows = to_matrix(domain, summands.at(0).second->variables() + 1);
  return interruptibly([&] {
    Formula sum = combination(summands);
    if (rows.rows()) sum = without_constant_floors(std::move(sum), rows);
    return shorten ? without_constant_floors(simplest(std::move(sum)), rows) : sum;
  });
}

py::tuple needed_rows(py::handle rows, int columns) {
  Polyhedron polyhedron{to_matrix(rows, columns), {}};
  interruptibly([&] { drop_redundant_rows(polyhedron); });
  return from_matrix(polyhedron.inequalities);
}

}  // namespace

void bind_parametric(py::module_& module) {
  module.def("combined_formula", combined);
  module.def("needed_rows", needed_rows);
  py::class_<Formula>(module, "Formula")
      .def("__len__", &Formula::size)
      .def("floor_count", [](const Formula& formula) { return formula.floors().size(); })
      .def("nested_text",
           [](const Formula& formula, const std::vector<std::string>& names) {
             return interruptibly([&] { return nested_text_of(formula, names); });
           })
      .def("polynomial_terms", polynomial_terms)
      .def("value",
           [](const Formula& formula, const Vector& point) {
             Rational value = interruptibly([&] { return formula.value(point); });
             return py::make_tuple(value.numerator, value.denominator);
           })
      .def("constituent", [](const Formula& formula,
                             const Vector& point) { return interruptibly([&] { return formula.constituent(point); }); })
      .def("substituted",
           [](const Formula& formula, py::handle forms, int columns, const Floors& congruences) {
             Matrix matrix = to_matrix(forms, columns);
             return interruptibly([&] { return formula.substituted(matrix, congruences); });
           })
      .def("text", [](const Formula& formula, const std::vector<std::string>& names, bool latex) {
        return interruptibly([&] { return text_of(formula, names, latex); });
      });
  using Counter = ParametricCounter;
  py::class_<Counter>(module, "ParametricCounter")
      .def(py::init(&counter_of))
      .def("family", family_of)
      .def("lattice_point", [](Counter& counter, const Vector& point) { return counter.family.lattice_point(point); })
      .def("ready_value",
           [](Counter& counter, const Vector& point, int threads, py::handle pause) {
             return interruptibly([&] { return counter.ready_value(point, threads); }, pause);
           })
      .def("find", [](Counter& counter, const Vector& point,
                      py::handle pause) { return interruptibly([&] { return counter.complex.find(point); }, pause); })
      .def("chambers", [](Counter& counter,
                          py::handle pause) { return interruptibly([&] { return counter.complex.list(); }, pause); })
      .def("support", [](Counter& counter) { return interruptibly([&] { return counter.complex.support(); }); })
      .def("facets", [](Counter& counter, int chamber) { return counter.complex.chamber(chamber).facets; })
      .def("wall", [](Counter& counter,
                      int wall) { return py::make_tuple(counter.complex.wall(wall), counter.complex.is_closed(wall)); })
      .def("value",
           [](Counter& counter, int chamber, const Vector& point, int threads, py::handle pause) {
             return interruptibly([&] { return counter.value(chamber, point, threads); }, pause);
           })
      .def("formulas",
           [](Counter& counter, const std::vector<int>& chambers, bool few_floors, int threads, py::handle pause) {
             return interruptibly([&] { return counter.formulas(chambers, few_floors, threads); }, pause);
           });
}

}  // namespace toric
