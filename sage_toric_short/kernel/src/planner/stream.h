// Streams of signed cones and half-open simplices whose lattice points add up to those of a polyhedron.
#pragma once

#include "planner/job.h"

namespace toric {

struct Cone;
class EdgeFollower;
struct LeafIndices;
struct Orbit;
class Simplex;

// What a stream must know of whoever takes its parts.
class Appetite {
 public:
  virtual ~Appetite() = default;

  // Where Barvinok's decomposition may stop; and the effort of a cone there, over that of a count modulo one prime.
  virtual LeafIndices leaves() const = 0;
  virtual double cone_weight() const = 0;
  // How many steps it takes to add a simplex directly; 0 if only its cones will do.
  virtual int64_t steps(const Simplex&) const { return 0; }
  // Whether the simplices may be those of a smaller copy of the polytope, whose vertices are integral or not.
  virtual bool takes_factor(bool /*integral*/) const { return false; }
};

// Takes the parts that one thread finds.
class Visitor {
 public:
  virtual ~Visitor() = default;

  virtual void add(const Cone& cone) = 0;
  // Those of the simplex's steps that are in [begin, end).
  virtual void add(const Simplex&, int64_t /*begin*/, int64_t /*end*/) { throw std::logic_error("only cones"); }
  // The cones from now on are those of the orbit's first vertex. The orbit outlives the visitor.
  virtual void stand_for(const Orbit&) { throw std::logic_error("no orbits"); }
  // A quicker way in for the cones of a unimodular walk, if there is one.
  virtual EdgeFollower* follower() { return nullptr; }
};

// Each part is seen once and then forgotten. Immutable, and safe to use from several threads.
class Stream {
 public:
  virtual ~Stream() = default;

  // The engine's name, and then the rest.
  virtual Data fields() const = 0;
  virtual Data whole() const = 0;
  // Visits at least one part of the unit, and adds the effort. Returns what is left once `should_yield` holds.
  virtual std::vector<Data> feed(const Data& unit, const Appetite& appetite, Visitor& visitor, double& effort,
                                 const ShouldYield& should_yield) const = 0;
  virtual double sample(const Data& unit, const Appetite& appetite, WordStream& random) const = 0;
  virtual std::vector<Probe> probe(const std::vector<Data>& /*units*/, double /*effort*/, const Appetite&,
                                   WordStream&) const {
    return {};
  }
  // After a pole: the stream to take instead, if this one may be the cause.
  virtual std::shared_ptr<const Stream> again(const Appetite&) const { return nullptr; }

  // Feeds the units to visitors, of which each thread makes its own. The slice gets what is left at the deadline.
  template <class Make>
  auto share_out(std::vector<Data> units, const Appetite& appetite, int threads, Clock::time_point deadline,
                 Slice& slice, Make make) const {
    struct alignas(64) Share {
      decltype(make()) visitor;
      double effort = 0;
    };
    std::vector<Share> shares(threads);
    slice.rest = TaskPool<Data>::run(std::move(units), threads, deadline,
                                     [&](int thread, const Data& unit, const ShouldYield& should_yield) {
                                       Share& own = shares[thread];
                                       if (!own.visitor) own.visitor = make();
                                       return feed(unit, appetite, *own.visitor, own.effort, should_yield);
                                     });
    std::vector<decltype(make())> visitors;
    for (Share& share : shares) {
      slice.effort += share.effort;
      if (share.visitor) visitors.push_back(std::move(share.visitor));
    }
    return visitors;
  }
};

}  // namespace toric
