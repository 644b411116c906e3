#include "polyhedra/sampling.h"

#include <random>

#include "polyhedra/points.h"
#include "support/interrupt.h"

namespace toric {
namespace {

Integer fit_box(BoxedPolytope& box, Tableau& tableau) {
  Integer volume = 1;
  for (int k = 0; k < tableau.dimension(); ++k) {
    box.low.push_back(-*tableau.floor_of_maximum(tableau.coordinate_row(k), -1));
    box.high.push_back(*tableau.floor_of_maximum(tableau.coordinate_row(k)));
    volume *= box.high[k] - box.low[k] + 1;
  }
  return volume;
}

Integer uniform_up_to(const Integer& most, std::mt19937_64& words) {
  if (!most) return 0;
  int64_t bits = most.bits();
  if (most.is_small()) {
    for (;;) {
      auto value = int64_t(words() >> (64 - bits));
      if (value <= most.small()) return value;
    }
  }
  for (std::vector<mp_limb_t> limbs((bits + 63) / 64);;) {
    for (mp_limb_t& limb : limbs) limb = words();
    limbs.back() >>= -bits & 63;
    Integer value = Integer::from_limbs(limbs.data(), mp_size_t(limbs.size()), false);
    if (value <= most) return value;
  }
}

}  // namespace

std::optional<BoxedPolytope> boxed(Polyhedron polytope) {
  auto tableau = polytope.make_full_dimensional();
  if (!tableau) return std::nullopt;
  BoxedPolytope plain{polytope, {}, {}}, round = plain;
  Integer plain_volume = fit_box(plain, *tableau);
  if (polytope.dimension() < 2) return plain;
  std::vector<int64_t> slack_bits;
  for (int row = 0; row < tableau->inequalities(); ++row) slack_bits.push_back(tableau->floor_of_maximum(row)->bits());
  make_round(round.polytope, slack_bits);
  Tableau round_tableau(round.polytope.inequalities);
  return fit_box(round, round_tableau) < plain_volume ? round : plain;
}

Vector sample_by_rejection(const BoxedPolytope& box, const std::vector<uint32_t>& seed) {
  std::seed_seq sequence(seed.begin(), seed.end());
  std::mt19937_64 words(sequence);
  const Matrix& rows = box.polytope.inequalities;
  int dimension = box.polytope.dimension();

  // A row is checked as soon as its last variable is drawn.
  std::vector<std::vector<int>> decided_by(dimension);
  for (int i = 0; i < rows.rows(); ++i) {
    int last = dimension;
    while (last > 1 && !rows[i][last]) --last;
    decided_by[last - 1].push_back(i);
  }
  Vector z(dimension);
  for (int k = 0; k < dimension;) {
    z[k] = box.low[k] + uniform_up_to(box.high[k] - box.low[k], words);
    auto holds = [&](int i) { return (rows[i][0] + dot(rows[i] + 1, z.data(), k + 1)).sign() >= 0; };
    k = std::all_of(decided_by[k].begin(), decided_by[k].end(), holds) ? k + 1 : 0;
    if (!k) poll_interrupt();
  }
  return box.polytope.image(z);
}

}  // namespace toric
