// The cones of one vertex from each orbit. So the walk and the decomposition are done once for an orbit, and a cone is
// evaluated once for each cycle of the rotation.
#pragma once

#include <mutex>

#include "cones/stream.h"
#include "symmetry/orbit.h"

namespace toric {

// The units are ("orbits"), the whole; and ("orbit", number, a unit of that vertex's cones).
class OrbitStream : public Stream {
 public:
  static constexpr const char* kName = "cones by orbits";

  struct Vertex {
    RowSet tight;
    std::shared_ptr<const ConeStream> cones;
  };

  OrbitStream(MarkedRows rows, std::vector<Permutation> generators, std::vector<Vertex> vertices, Permutation rotation);
  static std::shared_ptr<OrbitStream> restored(const Data& fields, int dimension);

  // The same with the best rotation that is found, whose eigenvalue's order is below the bound.
  std::shared_ptr<const Stream> rotated(const Appetite& appetite, int bound = INT32_MAX) const;

  Data fields() const override;
  Data whole() const override { return Data::of("orbits"); }
  std::vector<Data> feed(const Data& unit, const Appetite& appetite, Visitor& visitor, double& effort,
                         const ShouldYield& should_yield) const override;
  double sample(const Data& unit, const Appetite& appetite, WordStream& random) const override;
  std::vector<Probe> probe(const std::vector<Data>& units, double effort, const Appetite& appetite,
                           WordStream& random) const override;
  std::shared_ptr<const Stream> again(const Appetite& appetite) const override;

 private:
  const Orbit& orbit(size_t number) const;
  size_t number_in(const Data& unit) const;

  MarkedRows rows_;
  std::vector<Permutation> generators_;
  std::vector<Vertex> vertices_;
  Permutation rotation_;
  // A worker may need only one of them.
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Orbit>> orbits_;
};

}  // namespace toric
