#include "cones/stream.h"
#include "counting/count.h"
#include "planner/contest.h"
#include "python/conversions.h"

namespace toric {
namespace {

py::tuple from_description(const Description& description) {
  py::object rows = description.has_rows ? py::object(from_matrix(description.inequalities)) : py::none();
  return py::make_tuple(description.dimension(), rows, from_matrix(description.equations),
                        from_matrix(description.strict), from_matrix(description.generators));
}

// A block with the subject that it was made for.
struct Part {
  Block block;
  Subject subject;
  bool is_whole;

  Polytope& polytope() {
    if (!block.polytope) block.polytope = interruptibly([&] { return reduced(block.given, subject); });
    return *block.polytope;
  }
};

std::vector<Part> parts(py::handle given, const std::string& question, bool whole) {
  Description description = to_description(given);
  Subject subject = Registry<QuestionKind>::named(question).subject;
  std::vector<Part> result;
  auto blocks = interruptibly([&] { return independent_blocks(std::move(description), subject, whole); });
  for (Block& block : blocks) result.push_back({std::move(block), subject, blocks.size() == 1});
  return result;
}

// With a limit, only those that the first bases show.
std::set<Integer> vertex_denominators(Part& part, std::optional<int64_t> most_bases) {
  Polytope& polytope = part.polytope();
  require(polytope.kind == Polytope::kBounded, "only a polytope has its vertices' denominators");
  return interruptibly([&] {
    Vector degrees = polytope.generators.column(0);
    bool is_known = polytope.has_generators() &&
                    (polytope.extreme || std::count(degrees.begin(), degrees.end(), 1) == int(degrees.size()));
    if (!is_known && most_bases) {
      return polytope.feasible ? some_periods(*polytope.feasible, *most_bases) : std::set<Integer>();
    }
    if (!is_known && polytope.dimension()) {
      DoubleDescription other(polytope.has_rows ? polytope.inequalities : polytope.generators);
      other.advance();
      complete(polytope, other);
      degrees = polytope.generators.column(0);
    }
    return degrees.empty() ? std::set<Integer>{1} : std::set<Integer>(degrees.begin(), degrees.end());
  });
}

// The caller keeps the function alive.
std::function<Data(const Data&)> to_callback(py::handle function) {
  if (function.is_none()) return {};
  return [function](const Data& arguments) {
    py::gil_scoped_acquire acquire;
    return to_data(function(*from_data(arguments)));
  };
}

std::unique_ptr<Contest> contest_for(const Part& part, const std::string& name, py::handle parameters,
                                     std::string algorithm, py::handle automorphisms) {
  require(Registry<QuestionKind>::named(name).subject == part.subject, "the block is for another question");
  Question question{name, to_data(parameters)};
  question.automorphisms = to_callback(automorphisms);
  return std::make_unique<Contest>(part.block, std::move(question), std::move(algorithm));
}

bool advance(Contest& contest, double seconds, int threads, py::handle callback) {
  Contest::Workers workers = to_callback(callback);
  return interruptibly([&] { return contest.advance(seconds, threads, workers); });
}

py::tuple turn(const std::vector<std::pair<double, double>>& spent_and_expected) {
  std::vector<Claim> claims;
  for (auto [spent, expected] : spent_and_expected) claims.push_back({spent, expected});
  require(!claims.empty(), "nobody claims a turn");
  auto [who, seconds] = next_turn(claims);
  return py::make_tuple(who, seconds);
}

}  // namespace

void bind_planner(py::module_& module) {
  py::register_exception<TooLong>(module, "TooLong");
  py::class_<Part>(module, "Block")
      .def_property_readonly("variables", [](const Part& part) { return part.block.variables; })
      .def_readonly("is_whole", &Part::is_whole)
      .def("given", [](const Part& part) { return from_description(part.block.given); })
      .def("reduced", [](Part& part) { return from_description(part.polytope()); })
      .def("kind",
           [](Part& part) {
             return std::array{"empty", "unbounded", "bounded"}[part.polytope().kind];
           })
      .def("dimension", [](Part& part) { return part.polytope().dimension(); })
      .def("step", [](Part& part) { return part.polytope().step(); })
      .def("coordinates", [](Part& part) { return from_matrix(part.polytope().coordinates); })
      .def("vertex_denominators", vertex_denominators);
  module.def("blocks", parts);

  py::class_<Contest>(module, "Contest")
      .def(py::init(&contest_for), py::arg("block"), py::arg("question"), py::arg("parameters"), py::arg("algorithm"),
           py::arg("automorphisms") = py::none(), py::keep_alive<1, 6>())
      .def("advance", advance)
      .def("answer", [](const Contest& contest) { return from_data(contest.answer()); })
      .def("winner", &Contest::winner)
      .def("share_done", &Contest::share_done)
      .def("works", [](const Contest& contest) { return from_data(contest.works()); })
      .def("resume", [](Contest& contest, py::handle saved) {
        Data works = to_data(saved);
        interruptibly([&] { contest.resume(works); });
      });
  module.def("run_units", [](py::handle fields, py::handle units, int threads, double seconds) {
    Data job = to_data(fields), parts = to_data(units);
    return from_data(interruptibly([&] { return run_units(job, parts, threads, seconds); }));
  });
  module.def("next_turn", turn);
  module.def("engines", [] {
    std::set<std::string> names;
    for (const auto& [name, engine] : Registry<Engine>::all()) names.insert(name.substr(0, name.find(' ')));
    return names;
  });
  module.def("count", [](py::handle piece, int threads) {
    Description given = to_description(piece);
    return interruptibly([&] { return count_points(std::move(given), threads); });
  });
}

}  // namespace toric
