// A regular triangulation as a stream of half-open simplices. It needs no facet, and remembers no simplex.
//
// Lift each generator g to a height h. The simplices are the bases of the system h + g z >= 0, so reverse search walks
// them, and each pivot gives a simplex's adjugate. Besides the units of cones/sink.h there is ("steps", basis, begin,
// end): a part of one simplex that is added directly.
#pragma once

#include "cones/sink.h"
#include "triangulation/short_walk.h"

namespace toric {

class SimplexStream : public Stream {
 public:
  // The generators must span the space, and their cone must be pointed.
  static std::shared_ptr<SimplexStream> of(const Matrix& generators, const Appetite& appetite);
  static std::shared_ptr<SimplexStream> restored(const Data& fields, int dimension);
  // The first generators are a simplex, and they alone have height 0.
  SimplexStream(Hull hull, Vector heights, const Tableau& root);

  bool adds_root_directly(const Appetite& appetite) const;

  Data fields() const override;
  Data whole() const override { return basis_unit(tree_.root()); }
  std::vector<Data> feed(const Data& unit, const Appetite& appetite, Visitor& visitor, double& effort,
                         const ShouldYield& should_yield) const override;
  double sample(const Data& unit, const Appetite& appetite, WordStream& random) const override;
  std::vector<Probe> probe(const std::vector<Data>& units, double effort, const Appetite& appetite,
                           WordStream& random) const override;

 private:
  int size() const { return hull_.generators.columns(); }
  Basis basis_in(const Data& unit) const { return unit[1].subset(size(), hull_.generators.rows()); }
  std::vector<Basis> walk(const Basis& top, const std::function<bool(const Simplex&)>& visit) const;

  Hull hull_;
  Vector heights_;
  BasisTree tree_;
  std::optional<ShortWalk> short_walk_;
};

// The cost model, in nominal seconds on one thread; fitted to the hulls of benchmarks/.
inline double simplex_effort(int points, int size) { return 2e-7 + 1.5e-10 * (points + size) * (size + 12); }
inline double steps_effort(double steps, int size) { return steps > 1 ? size * (5e-8 + 2.5e-10 * steps) : 0; }
// A long numerator is slow to fold, once for each bit of the dilation. Fitted to the knapsacks.
inline double fold_effort(double degree, int size, double bits) {
  return degree > 16 * size ? 1.2e-8 * degree * size * bits : 0;
}
// Of all the tangent cones of a simplex.
double cones_effort(const Simplex& simplex, const Appetite& appetite);

}  // namespace toric
