#include "counting/count.h"
#include "counting/generic_form.h"
#include "python/conversions.h"

namespace toric {
namespace {

void require(bool condition, const char* message) {
  if (!condition) throw py::value_error(message);
}

Basis to_basis(py::handle rows, const Matrix& inequalities) {
  auto basis = rows.cast<Basis>();
  auto is_row = [&](int row) { return 0 <= row && row < inequalities.rows(); };
  bool distinct = std::set<int>(basis.begin(), basis.end()).size() == basis.size();
  require(
      int(basis.size()) == inequalities.columns() - 1 && distinct && std::all_of(basis.begin(), basis.end(), is_row),
      "not a basis");
  return basis;
}

// A unit is ("basis", rows), or ("cone", sign, index, adjugate, origin, heights, their denominator, period,
// rays, leanings); the last two are empty unless the cone is primal.
py::tuple from_unit(const WorkUnit& unit) {
  if (auto* basis = std::get_if<Basis>(&unit)) return py::make_tuple("basis", *basis);
  const Cone& cone = std::get<Cone>(unit);
  return py::make_tuple("cone", cone.sign, cone.index, from_matrix(cone.adjugate), cone.origin, cone.heights,
                        cone.height_denominator, cone.period, from_matrix(cone.rays), cone.leanings);
}

WorkUnit to_unit(const Job& job, const py::sequence& unit) {
  if (unit[0].cast<std::string>() == "basis") return to_basis(unit[1], job.stream.inequalities());
  int size = int(job.form.size());
  Cone cone;
  cone.sign = unit[1].cast<int>();
  cone.index = to_integer(unit[2]);
  cone.adjugate = to_matrix(unit[3], size);
  cone.origin = to_vector(unit[4], size);
  cone.heights = to_vector(unit[5], size);
  cone.height_denominator = to_integer(unit[6]);
  cone.period = to_integer(unit[7]);
  cone.rays = to_matrix(unit[8], size);
  cone.leanings = to_vector(unit[9], cone.rays.rows());
  require(!cone.is_primal() || cone.rays.rows() == size, "not a cone");
  require(cone.adjugate.rows() == size && std::min({cone.index, cone.height_denominator, cone.period}) > 0,
          "not a cone");
  return cone;
}

Tableau polytope_tableau(const Matrix& inequalities) {
  Tableau tableau(inequalities);
  require(tableau.feasible() && tableau.bounded(), "the inequalities bound no polytope");
  return tableau;
}

// With no root, one is found.
Job make_job(py::handle rows, py::handle root, const std::vector<uint64_t>& primes, const Vector& form, int64_t most) {
  for (const Integer& entry : form) require(entry.bits() <= 56, "the form is too long");
  Matrix inequalities = to_matrix(rows, int(form.size()) + 1);
  Tableau tableau = interruptibly([&] { return polytope_tableau(inequalities); });
  if (!root.is_none()) tableau.move_to(to_basis(root, inequalities));
  return Job(std::move(inequalities), std::move(tableau), PrimeFields(primes), form, most);
}

std::vector<uint64_t> primes_of(const PrimeFields& primes) {
  std::vector<uint64_t> result;
  for (const PrimeField& field : primes.fields) result.push_back(field.prime());
  return result;
}

py::tuple run(const Job& job, py::iterable items, int threads, double seconds) {
  std::vector<WorkUnit> units;
  for (py::handle item : items) units.push_back(to_unit(job, py::reinterpret_borrow<py::sequence>(item)));
  Slice slice = interruptibly([&] { return job.run(std::move(units), threads, after(seconds)); });
  py::list rest;
  for (const WorkUnit& unit : slice.rest) rest.append(from_unit(unit));
  return py::make_tuple(slice.totals, rest, slice.cones);
}

const Totals& checked(const Job& job, const Totals& totals) {
  for (const auto& [period, tables] : totals) {
    size_t length = size_t(period) * (job.most_residues ? job.form.size() + 1 : 1);
    require(period > 0 && tables.size() == job.primes.fields.size(), "the totals are of another job");
    for (const auto& table : tables) require(table.size() == length, "the totals are of another job");
  }
  return totals;
}

}  // namespace

void bind_counting(py::module_& module) {
  py::register_exception<PoleMet>(module, "PoleMet");
  py::register_exception<PeriodsTooLong>(module, "PeriodsTooLong");
  py::class_<Job>(module, "Job")
      .def(py::init(&make_job))
      .def("fields",
           [](const Job& job) {
             return py::make_tuple(from_matrix(job.stream.inequalities()), std::get<Basis>(job.stream.whole()),
                                   primes_of(job.primes), job.form, job.most_residues);
           })
      .def("whole", [](const Job& job) { return from_unit(job.stream.whole()); })
      .def("run", run)
      .def("some_periods",
           [](const Job& job, int64_t bases) { return interruptibly([&] { return job.stream.some_periods(bases); }); })
      .def("sum",
           [](const Job& job, Totals sum, const Totals& part) {
             checked(job, sum);
             add_totals(sum, checked(job, part), job.primes);
             return sum;
           })
      .def("values", [](const Job& job, const Totals& totals, int64_t length) {
        checked(job, totals);
        return interruptibly([&] { return values_of(totals, job.primes, length); });
      });
  py::class_<Enumeration>(module, "Enumeration")
      .def("next_slice", &Enumeration::next_slice)
      .def("take_turn",
           [](Enumeration& self, double seconds) { return interruptibly([&] { return self.take_turn(seconds); }); });
  module.def("count", [](py::handle piece, int threads) {
    Polyhedron polyhedron = to_polyhedron(piece);
    return interruptibly([&] { return count_points(polyhedron.inequalities, threads); });
  });
  module.def("plan_count", [](py::handle piece) {
    Polyhedron polyhedron = to_polyhedron(piece);
    return interruptibly([&] { return plan_count(polyhedron.inequalities); });
  });
  module.def("count_bits", [](py::handle piece) {
    Polyhedron polyhedron = to_polyhedron(piece);
    return interruptibly([&] { return count_bits(polytope_tableau(polyhedron.inequalities)); });
  });
  module.def("primes_for",
             [](int64_t bits) { return interruptibly([&] { return primes_of(PrimeFields(bits + 1)); }); });
  module.def("generic_form", [](int dimension, int attempt) { return generic_form(dimension, attempt); });
}

}  // namespace toric
