#include "toric/sliding.h"

#include <tuple>

#include "lattice/equations.h"
#include "lattice/lll.h"
#include "toric/cosets.h"

namespace toric {
namespace {

constexpr int kShortness = 6, kMostCosets = 200;

struct Stop {
  int wall = -1;
  Vector direction;
  Integer distance, rate;
};

// Of the walls that first stop a direction or its opposite, one that needs the smallest modulus.
Stop best_stop(const Matrix& on_y, const Vector& slacks, const Matrix& directions) {
  Matrix rates = on_y * directions.transposed();
  Stop best;
  for (int k = 0; k < directions.rows(); ++k) {
    for (int sign : {1, -1}) {
      Stop stop{-1, sign > 0 ? directions.row(k) : negated(directions.row(k)), 0, 0};
      for (int i = 0; i < rates.rows(); ++i) {
        if (rates[i][k].sign() != -sign) continue;
        Integer rate = abs(rates[i][k]), distance = floor_divide(slacks[i], rate);
        if (stop.wall >= 0 && std::tie(distance, rate) >= std::tie(stop.distance, stop.rate)) continue;
        stop.wall = i, stop.distance = distance, stop.rate = rate;
      }
      if (stop.wall >= 0 && (best.wall < 0 || stop.rate < best.rate)) best = std::move(stop);
    }
  }
  return best;
}

// Rows (B s, s) for a basis that is reduced once the entries of B s are scaled to make those of B z alike.
Matrix reduced_beside(const Matrix& basis, const Vector& z) {
  int size = basis.rows(), rank = basis.columns();
  Vector v = basis * z;
  int64_t most = 0;
  for (const Integer& entry : v) most = std::max(most, entry.bits());
  Matrix scaled(rank, size + rank);
  for (int k = 0; k < rank; ++k) {
    for (int i = 0; i < size; ++i) scaled[k][i] = basis[i][k] * power_of_two(most - v[i].bits());
    scaled[k][size + k] = 1;
  }
  lll_reduce(scaled, size);
  return scaled;
}

}  // namespace

int64_t lopsided_bits(const Matrix& basis, const Vector& z) {
  Matrix reduced = reduced_beside(basis, z);
  auto bits = [&](int k) { return dot(reduced[k], reduced[k], basis.rows()).bits() / 2; };
  return bits(reduced.rows() - 1) - bits(0);
}

Matrix short_vectors(const Matrix& basis, const Vector& z) {
  int size = basis.rows(), rank = basis.columns();
  Vector v = basis * z;
  Matrix reduced = reduced_beside(basis, z), found(0, rank);
  for (int k = 0; k < rank; ++k) {
    bool is_short = true;
    for (int i = 0; i < size && is_short; ++i) {
      is_short = abs(dot(basis[i], reduced[k] + size, rank)) * kShortness <= abs(v[i]);
    }
    if (is_short) found.append(reduced[k] + size);
  }
  return found;
}

std::optional<SlidingCut> slide(const Matrix& system, const Vector& z, const Vector& y, const Matrix& directions,
                                const Matrix& steps) {
  int rank = int(z.size()), count = system.rows();
  Matrix on_z = system.column_range(1, rank + 1), on_y = system.column_range(rank + 1, 2 * rank + 1);
  Vector slacks = system.column(0);
  add_multiple(slacks, 1, on_z * z);
  add_multiple(slacks, 1, on_y * y);

  // Each direction is parallel to the walls that stopped the earlier ones.
  std::vector<Stop> stops;
  for (Matrix free = directions; free.rows();) {
    Stop stop = best_stop(on_y, slacks, free);
    if (stop.wall < 0) return std::nullopt;
    add_multiple(slacks, stop.distance, on_y * stop.direction);
    Matrix wall(0, free.rows());
    wall.append(free * on_y.row(stop.wall));
    free = split_lattice(wall).kernel * free;
    stops.push_back(std::move(stop));
  }

  // The moves of z for which some move of y keeps the distances to those walls.
  Matrix kept(0, rank + directions.rows());
  for (const Stop& stop : stops) {
    Vector row = steps * on_z.row(stop.wall), rest = directions * on_y.row(stop.wall);
    row.insert(row.end(), rest.begin(), rest.end());
    kept.append(row);
  }
  Matrix sublattice = split_lattice(kept).kernel.column_range(0, rank);
  Cosets cosets(sublattice);
  if (cosets.count() > kMostCosets) return std::nullopt;

  // The last direction changes only the last wall, so the directions are eliminated from there.
  for (auto stop = stops.rbegin(); stop != stops.rend(); ++stop) {
    Vector rates = on_y * stop->direction, wall_z = on_z.row(stop->wall), wall_y = on_y.row(stop->wall);
    Integer scale = -rates[stop->wall];
    for (int i = 0; i < count; ++i) {
      if (!rates[i]) continue;
      slacks[i] *= scale;
      for (int k = 0; k < rank; ++k) {
        on_z[i][k] = on_z[i][k] * scale + rates[i] * wall_z[k];
        on_y[i][k] = on_y[i][k] * scale + rates[i] * wall_y[k];
      }
    }
  }
  SlidingCut cut{Matrix(0, rank + 1), {}};
  for (int i = 0; i < count; ++i) {
    Integer divisor = content(on_z[i], rank);
    if (!divisor) continue;
    Vector row = affine_row(slacks[i] - dot(on_z[i], z.data(), rank), 1, on_z[i], rank);
    for (Integer& entry : row) entry = floor_divide(entry, divisor);
    cut.region.append(row);
  }
  for (Vector w(rank); cosets.advance(w);) {
    cut.spared.push_back({z, sublattice * steps});
    add_multiple(cut.spared.back().origin, 1, steps.transposed() * w);
  }
  return cut;
}

}  // namespace toric
