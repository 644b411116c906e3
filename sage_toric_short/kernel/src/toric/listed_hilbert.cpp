#include "toric/listed_hilbert.h"

#include <numeric>
#include <set>

#include "support/interrupt.h"
#include "toric/moves.h"
#include "toric/simplex_hilbert.h"

namespace toric {
namespace {

// Candidates are reduced in batches, so that the memory follows the basis and not the volume.
constexpr size_t kBatch = 20000;

class Listing {
 public:
  Listing(const Matrix& facets, const Matrix& rays)
      : facets_(facets), rays_(rays), rank_(facets.columns()), values_(rays * facets.transposed()) {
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
      return for_simplex_generators(whole, [&](Vector point) { offer(std::move(point)); });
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
    candidates_.emplace(std::move(degree), std::move(point));
    if (candidates_.size() > 2 * kept_ + kBatch) reduce();
  }

  // One of two summands has at most half of the degree.
  void reduce() {
    Moves reducers;
    auto half = candidates_.begin();
    for (auto candidate = half; candidate != candidates_.end();) {
      for (; half->first * 2 <= candidate->first; ++half) reducers.add(facets_ * half->second);
      if (!reducers.size() || !reducers.reducer(facets_ * candidate->second)) {
        ++candidate;
        continue;
      }
      bool is_half = half == candidate;
      candidate = candidates_.erase(candidate);
      if (is_half) half = candidate;
    }
    kept_ = candidates_.size();
  }

  const Matrix &facets_, &rays_;
  int rank_;
  Matrix values_;
  Vector degree_;
  std::set<std::pair<Integer, Vector>> candidates_;  // by degree
  size_t kept_ = 0;
};

}  // namespace

std::vector<Vector> list_hilbert(const Matrix& facets, const Matrix& rays) { return Listing(facets, rays).basis(); }

}  // namespace toric
