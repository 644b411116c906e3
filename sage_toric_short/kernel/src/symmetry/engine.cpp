// The engine "cones by orbits": the vertex cones of a polytope with symmetries.
#include <cmath>

#include "cones/cost.h"
#include "planner/tally.h"
#include "symmetry/search.h"
#include "symmetry/stream.h"

namespace toric {
namespace {

// The search keeps 80 bytes for each vertex, and the job the rows of each orbit's cone.
constexpr size_t kMostVertices = 2'000'000, kMostOrbits = 2000;
// The search is given up once it has taken so long, and as long as the plain walk over what it has found.
constexpr double kPatience = 0.003;

// For Sage's search of a graph's group, fitted to the Birkhoff polytopes of orders 4 to 9.
double group_seconds(double rows) { return 3e-4 + 1.5e-8 * rows * rows * rows; }

class Preparation {
 public:
  Preparation(const Block& block, const Question& question) : block_(block), question_(question) {}

  bool search(Clock::time_point deadline) {
    if (!search_ && !begin()) return true;
    auto began = Clock::now();
    is_done_ = search_->advance(deadline);
    seconds_ += std::chrono::duration<double>(Clock::now() - began).count();
    const auto& found = search_->representatives();
    double walk = search_->least_bases() * 4 * basis_effort(rows_.rows.rows(), polytope_->dimension());
    return is_done_ || search_->vertices_found() > kMostVertices || found.size() > kMostOrbits ||
           search_->has_too_many_edges() || (found.size() > 100 && seconds_ > kPatience + walk);
  }

  std::shared_ptr<const Job> start() {
    if (!is_done_) return nullptr;
    std::vector<OrbitStream::Vertex> vertices;
    for (const OrbitSearch::Vertex& vertex : search_->representatives()) {
      vertices.push_back({vertex.tight, cones_at(vertex)});
      int64_t in_simplex = std::min<int64_t>(vertex.orbit_size, polytope_->dimension() + 1);
      polytope_->degrees.insert(polytope_->degrees.end(), in_simplex, vertex.point[0]);
    }
    auto tally = kind_of(question_).tally(*polytope_, question_.parameters);
    OrbitStream stream(rows_, search_->generators(), std::move(vertices), {});
    search_.reset();
    return stream_job(stream.rotated(*tally), tally);
  }

 private:
  bool begin() {
    const Polytope& polytope = *block_.polytope;
    rows_.rows = polytope.inequalities;
    for (int i = 0; i < rows_.rows.rows(); ++i) {
      for (int k = 0; k < polytope.strict.rows(); ++k) {
        rows_.strict |= RowSet(polytope.strict.row(k) == rows_.rows.row(i)) << i;
      }
    }
    // A strict row that is no longer among the facets could not be verified.
    int marked = __builtin_popcountll(uint64_t(rows_.strict)) + __builtin_popcountll(uint64_t(rows_.strict >> 64));
    auto graph = marked == polytope.strict.rows() ? rows_.graph() : std::nullopt;
    if (!graph) return false;
    auto generators = rows_.symmetries_among(question_.automorphisms(*graph), *polytope.feasible);
    if (generators.empty()) return false;
    polytope_ = polytope;
    search_.emplace(rows_.rows, std::move(generators), *polytope.feasible);
    return true;
  }

  std::shared_ptr<const ConeStream> cones_at(const OrbitSearch::Vertex& vertex) const {
    Matrix strict(0, rows_.rows.columns());
    for (int i = 0; i < rows_.rows.rows(); ++i) {
      if ((vertex.tight & rows_.strict) >> i & 1) strict.append(rows_.rows[i]);
    }
    if (strict.rows()) return ConeStream::half_open(vertex.facets, strict);
    return std::make_shared<ConeStream>(vertex.facets, Tableau(vertex.facets));
  }

  const Block& block_;
  const Question& question_;
  std::optional<Polytope> polytope_;  // as it was when the search began
  MarkedRows rows_;
  std::optional<OrbitSearch> search_;
  double seconds_ = 0;
  bool is_done_ = false;
};

std::optional<Offer> offer(const Block& block, const Question& question) {
  int rows = block.polytope->inequalities.rows();
  if (!question.automorphisms || !kind_of(question).takes_orbits) return std::nullopt;
  if (rows > kMostSymmetricRows) return std::nullopt;
  auto preparation = std::make_shared<Preparation>(block, question);
  return Offer{group_seconds(rows), 0, [=] { return preparation->start(); },
               [=](Clock::time_point deadline) { return preparation->search(deadline); }};
}

std::shared_ptr<const Job> restore(const Data& fields) {
  auto tally = tally_in(fields);
  return stream_job(OrbitStream::restored(fields, tally->dimension()), tally);
}

const Registry<Engine> enrolled({OrbitStream::kName, Engine::kRows, offer, restore, "cones"});

}  // namespace
}  // namespace toric
