#include "symmetry/stream.h"

#include "symmetry/rotation.h"

namespace toric {
namespace {

constexpr size_t kOrbitsSampled = 12, kLeavesProbed = 24;
// The effort of a copy in a full vector lane, over that of a cone that is found and evaluated alone: measured on the
// series of the magic squares and of Birkhoff's polytopes.
constexpr double kCopyWeight = 0.25;

class Multiplied : public Appetite {
 public:
  Multiplied(const Appetite& each, const Orbit& orbit) : each_(each), copies_(double(orbit.members.size())) {}
  LeafIndices leaves() const override { return each_.leaves(); }
  double cone_weight() const override { return each_.cone_weight() * (1 + kCopyWeight * (copies_ - 1)); }

 private:
  const Appetite& each_;
  double copies_;
};

struct RayCollector : Visitor {
  explicit RayCollector(int dimension) : rays(0, dimension) {}
  void add(const Cone& cone) override { rays.append(cone.is_primal() ? cone.rays : cone.adjugate.transposed()); }

  Matrix rays;
};

std::vector<int> members(RowSet rows) {
  std::vector<int> result;
  for (int i = 0; i < kMostSymmetricRows; ++i) {
    if (rows >> i & 1) result.push_back(i);
  }
  return result;
}

RowSet row_set(const Data& list, int bound) {
  RowSet result = 0;
  for (const Data& row : list.list()) result |= RowSet(1) << row.number(0, bound - 1);
  return result;
}

Data as_data(const Permutation& permutation) { return std::vector<int>(permutation.begin(), permutation.end()); }

}  // namespace

OrbitStream::OrbitStream(MarkedRows rows, std::vector<Permutation> generators, std::vector<Vertex> vertices,
                         Permutation rotation)
    : rows_(std::move(rows)),
      generators_(std::move(generators)),
      vertices_(std::move(vertices)),
      rotation_(std::move(rotation)),
      orbits_(vertices_.size()) {}

Data OrbitStream::fields() const {
  Data::List generators, vertices;
  for (const Permutation& generator : generators_) generators.push_back(as_data(generator));
  for (const Vertex& vertex : vertices_) vertices.push_back(Data::of(members(vertex.tight), vertex.cones->fields()));
  return Data::of(kName, rows_.rows, members(rows_.strict), std::move(generators), std::move(vertices),
                  as_data(rotation_));
}

std::shared_ptr<OrbitStream> OrbitStream::restored(const Data& fields, int dimension) {
  MarkedRows rows{fields[1].matrix(dimension + 1)};
  const int count = rows.rows.rows();
  require(count <= kMostSymmetricRows, "too many rows");
  rows.strict = row_set(fields[2], count);
  Tableau basis(rows.rows);
  require(basis.feasible() && basis.bounded(), "the inequalities bound no polytope");
  auto symmetry_in = [&](const Data& list) {
    Permutation permutation = rows.permutation_in(list);
    require(rows.is_symmetry(permutation, basis), "not a symmetry");
    return permutation;
  };
  std::vector<Permutation> generators;
  for (const Data& list : fields[3].list()) generators.push_back(symmetry_in(list));
  std::vector<Vertex> vertices;
  for (const Data& vertex : fields[4].list()) {
    vertices.push_back({row_set(vertex[0], count), ConeStream::restored(vertex[1], dimension, false)});
  }
  require(!generators.empty() && !vertices.empty(), "no orbits");
  Permutation rotation = symmetry_in(fields[5]);
  return std::make_shared<OrbitStream>(std::move(rows), std::move(generators), std::move(vertices),
                                       std::move(rotation));
}

std::shared_ptr<const Stream> OrbitStream::rotated(const Appetite& appetite, int bound) const {
  RayCollector probe(rows_.rows.columns() - 1);
  size_t vertices = std::min(vertices_.size(), kLeavesProbed);
  for (size_t i = 0; i < vertices; ++i) {
    double effort = 0;
    size_t leaves = 0;
    const ConeStream& cones = *vertices_[i].cones;
    cones.feed(cones.whole(), appetite, probe, effort, [&] { return ++leaves * vertices >= kLeavesProbed; });
  }
  Permutation rotation = best_rotation(rows_.rows, generators_, probe.rays, appetite.leaves().multiple, bound);
  return std::make_shared<OrbitStream>(rows_, generators_, vertices_, std::move(rotation));
}

// An eigenvector is generic only in its eigenspace, and all of that may vanish on a ray that was not probed.
std::shared_ptr<const Stream> OrbitStream::again(const Appetite& appetite) const {
  return rotated(appetite, eigenvalue_order(rotation_, appetite.leaves().multiple));
}

const Orbit& OrbitStream::orbit(size_t number) const {
  std::unique_lock lock(mutex_, std::defer_lock);
  while (!lock.try_lock()) poll_interrupt(), std::this_thread::sleep_for(std::chrono::microseconds(50));
  auto& orbit = orbits_[number];
  if (!orbit) orbit = std::make_unique<Orbit>(rows_.rows, generators_, rotation_, vertices_[number].tight);
  return *orbit;
}

size_t OrbitStream::number_in(const Data& unit) const {
  require(unit[0].word() == "orbit", "an unknown kind of unit");
  return unit[1].number(0, int64_t(vertices_.size()) - 1);
}

std::vector<Data> OrbitStream::feed(const Data& unit, const Appetite& appetite, Visitor& visitor, double& effort,
                                    const ShouldYield& should_yield) const {
  std::vector<Data> rest;
  if (unit[0].word() == "orbits") {
    for (size_t i = 0; i < vertices_.size(); ++i)
      rest.push_back(Data::of("orbit", int(i), vertices_[i].cones->whole()));
    return rest;
  }
  size_t number = number_in(unit);
  visitor.stand_for(orbit(number));
  for (Data& part :
       vertices_[number].cones->feed(unit[2], Multiplied(appetite, orbit(number)), visitor, effort, should_yield)) {
    rest.push_back(Data::of("orbit", int(number), std::move(part)));
  }
  return rest;
}

double OrbitStream::sample(const Data& unit, const Appetite& appetite, WordStream& random) const {
  auto effort_of = [&](size_t number, const Data& part) {
    return vertices_[number].cones->sample(part, Multiplied(appetite, orbit(number)), random);
  };
  if (unit[0].word() != "orbits") return effort_of(number_in(unit), unit[2]);
  size_t step = (vertices_.size() - 1) / kOrbitsSampled + 1;
  double total = 0;
  for (size_t i = random.next() % step; i < vertices_.size(); i += step)
    total += effort_of(i, vertices_[i].cones->whole());
  return total * double(step);
}

// The sizes of several orbits are not known, so no draw could be uniform.
std::vector<Probe> OrbitStream::probe(const std::vector<Data>& units, double effort, const Appetite& appetite,
                                      WordStream& random) const {
  std::vector<Data> parts;
  for (const Data& unit : units) {
    if (vertices_.size() > 1 || unit[0].word() != "orbit") return {};
    parts.push_back(unit[2]);
  }
  return vertices_[0].cones->probe(parts, effort, Multiplied(appetite, orbit(0)), random);
}

}  // namespace toric
