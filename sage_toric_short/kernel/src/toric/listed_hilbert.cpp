#include "toric/listed_hilbert.h"

#include <numeric>
#include <set>

#include "support/interrupt.h"
#include "toric/dominance.h"
#include "toric/moves.h"
#include "toric/simplex_hilbert.h"

namespace toric {
namespace {

// Candidates are reduced in batches, so that the memory follows the basis and not the volume.
constexpr size_t kBatch = 20000;

class Listing {
 public:
  Listing(const Matrix& facets, const Matrix& rays, bool avoids_families)
      : facets_(facets),
        rays_(rays),
        rank_(facets.columns()),
        values_(rays * facets.transposed()),
        avoids_families_(avoids_families) {
    degree_ = facets.transposed() * Vector(facets.rows(), 1);
    for (int i = 0; i < rays_.rows(); ++i) offer(rays_.row(i));
    std::vector<int> all(rays_.rows());
    std::iota(all.begin(), all.end(), 0);
    Matrix simplex(0, rank_);
    pull(all, simplex);
    reduce();
  }

  std::vector<Vector> basis() const {
    std::vector<Vector> points;
    for (const auto& candidate : candidates_) points.push_back(candidate.second);
    return points;
  }

 private:
  // The pulling triangulation: a face is the union of the pyramids from its first ray over its other facets.
  void pull(const std::vector<int>& face, Matrix& simplex) {
    if (int(face.size()) + simplex.rows() == rank_) {
      Matrix whole = simplex;
      for (int ray : face) whole.append(rays_[ray]);
      return for_simplex_generators(whole, avoids_families_, [&](Vector point) { offer(std::move(point)); });
    }
    std::set<std::vector<int>> sides;
    for (int j = 0; j < facets_.rows(); ++j) {
      std::vector<int> side;
      std::copy_if(face.begin(), face.end(), std::back_inserter(side), [&](int ray) { return !values_[ray][j]; });
      if (side.size() < face.size() && int(side.size()) + simplex.rows() + 1 >= rank_) sides.insert(std::move(side));
    }
    simplex.append(rays_[face[0]]);
    for (const std::vector<int>& side : sides) {
      poll_interrupt();
      auto holds_it = [&](const std::vector<int>& other) {
        return other.size() > side.size() && std::includes(other.begin(), other.end(), side.begin(), side.end());
      };
      if (side[0] != face[0] && std::none_of(sides.begin(), sides.end(), holds_it)) pull(side, simplex);
    }
    simplex.drop_last_row();
  }

  void offer(Vector point) {
    poll_interrupt();
    Integer degree = dot(degree_, point);
    candidates_.emplace_back(std::move(degree), std::move(point));
    if (candidates_.size() > 2 * kept_ + kBatch) reduce();
  }

  // One of two summands has at most half of the degree.
  void reduce() {
    std::sort(candidates_.begin(), candidates_.end());
    candidates_.erase(std::unique(candidates_.begin(), candidates_.end()), candidates_.end());
    std::vector<int64_t> keys;
    auto write_keys = [&](const Integer& degree, const Vector& point) {
      poll_interrupt();
      append_keys({degree}, 1, keys);
      append_keys(facets_ * point, 1, keys);
    };
    for (size_t i = 0; candidates_[i].first * 2 <= candidates_.back().first; ++i) {
      write_keys(candidates_[i].first, candidates_[i].second);
    }
    Dominance summands(std::exchange(keys, {}), facets_.rows() + 1);
    std::vector<std::pair<Integer, Vector>> irreducible;
    for (const auto& candidate : candidates_) {
      auto is_summand = [&](size_t position) {
        Vector rest = candidate.second;
        add_multiple(rest, -1, candidates_[position].second);
        Vector values = facets_ * rest;
        return leading_sign(rest) && std::min_element(values.begin(), values.end())->sign() >= 0;
      };
      keys.clear();
      write_keys(floor_divide(candidate.first, 2), candidate.second);
      if (!summands.has_below(keys.data(), is_summand)) irreducible.push_back(candidate);
    }
    candidates_ = std::move(irreducible);
    kept_ = candidates_.size();
  }

  const Matrix &facets_, &rays_;
  int rank_;
  Matrix values_;
  Vector degree_;
  bool avoids_families_;
  std::vector<std::pair<Integer, Vector>> candidates_;  // with their degrees
  size_t kept_ = 0;
};

}  // namespace

std::vector<Vector> list_hilbert(const Matrix& facets, const Matrix& rays) {
  return Listing(facets, rays, false).basis();
}

std::optional<std::vector<Vector>> list_isolated_hilbert(const Matrix& facets, const Matrix& rays) {
  try {
    return Listing(facets, rays, true).basis();
  } catch (const LongFamily&) {
    return std::nullopt;
  }
}

}  // namespace toric
