#include "toric/simplex_hilbert.h"

#include <numeric>

#include "polyhedra/optimize.h"
#include "support/interrupt.h"
#include "toric/cosets.h"
#include "toric/witnesses.h"

namespace toric {
namespace {

// The lowest point takes 0.1 ms to find in rank 4 and a millisecond above, and a point of the parallelepiped 50 ns.
int64_t small_index(int rank) { return rank <= 4 ? 4000 : 50000; }
// A cut of a random simplex more than halves the index, and leaves no part this large that cannot be cut again.
constexpr int64_t kFreeDepth = 8, kFamilyIndex = 200000;
constexpr int64_t kLargestIndex = int64_t(1) << 48;
constexpr size_t kBatch = 256, kPointsPerPoll = 64;

// The least nonzero elements of a group of vectors modulo the index. Each is stored after the sum of its entries.
class LeastElements {
 public:
  LeastElements(int size, int64_t index) : width_(size + 1), index_(index) {}

  void add_step(const Vector& step, int64_t order) {
    steps_.emplace_back(1);
    for (const Integer& entry : step) steps_.back().push_back(floor_remainder(entry, index_).small());
    orders_.push_back(order);
  }

  const std::vector<int64_t>& find() {
    walk(0, std::vector<int64_t>(width_));
    reduce();
    return least_;
  }

 private:
  void walk(size_t level, std::vector<int64_t> point) {
    const std::vector<int64_t>& step = steps_[level];
    for (int64_t times = 0; times < orders_[level]; ++times) {
      level + 1 < steps_.size() ? walk(level + 1, point) : offer(point.data());
      point[0] = 0;
      for (size_t k = 1; k < width_; ++k) {
        point[k] += step[k] - (point[k] + step[k] >= index_ ? index_ : 0);
        point[0] += point[k];
      }
    }
  }

  // One of two summands has at most half of the sum.
  bool is_reducible(const int64_t* point) {
    if (++tested_ % kPointsPerPoll == 0) poll_interrupt();
    for (const int64_t* other = least_.data(); other != least_.data() + least_.size() && 2 * *other <= *point;
         other += width_) {
      int64_t signs = 0;
      for (size_t k = 1; k < width_; ++k) signs |= point[k] - other[k];
      if (signs >= 0) return true;
    }
    return false;
  }

  void offer(const int64_t* point) {
    if (!*point || is_reducible(point)) return;
    fresh_.insert(fresh_.end(), point, point + width_);
    if (fresh_.size() > least_.size() + kBatch * width_) reduce();
  }

  void reduce() {
    fresh_.insert(fresh_.end(), least_.begin(), least_.end());
    least_.clear();
    std::vector<const int64_t*> sorted;
    for (size_t at = 0; at < fresh_.size(); at += width_) sorted.push_back(&fresh_[at]);
    std::sort(sorted.begin(), sorted.end(), [](auto* a, auto* b) { return *a < *b; });
    for (const int64_t* point : sorted) {
      if (!is_reducible(point)) least_.insert(least_.end(), point, point + width_);
    }
    fresh_.clear();
  }

  size_t width_, tested_ = 0;
  int64_t index_;
  std::vector<std::vector<int64_t>> steps_;
  std::vector<int64_t> orders_, least_, fresh_;
};

// The forms that give a point's coefficients on the rays, times the index. The dual cone's tableau holds them.
Matrix coefficient_forms(const Matrix& rays) {
  int rank = rays.rows();
  Matrix rows(0, rank + 1), forms(rank, rank);
  for (int i = 0; i < rank; ++i) rows.append(affine_row(0, 1, rays[i], rank));
  Tableau dual(rows);
  for (int i = 0; i < rank; ++i) {
    for (int k = 0; k < rank; ++k) forms[i][k] = dual[dual.coordinate_row(k)][dual.column_of(i)];
  }
  return forms;
}

// The lowest nonzero point of the parallelepiped, if its coefficients add up to at most so much.
Optimum lowest_point(const Matrix& forms, const Integer& index, const Integer& most) {
  int rank = forms.rows();
  Matrix rows(0, rank + 1), height(0, rank);
  height.append(forms.transposed() * Vector(rank, 1));
  for (int i = 0; i < rank; ++i) {
    rows.append(affine_row(0, 1, forms[i], rank));
    if (most >= index) rows.append(affine_row(index - 1, -1, forms[i], rank));
  }
  rows.append(affine_row(-1, 1, height[0], rank));
  rows.append(affine_row(most, -1, height[0], rank));
  return minimize(Polyhedron::of(std::move(rows)), height);
}

void list_parallelepiped(const Matrix& rays, const Matrix& forms, const Cosets& cosets,
                         const std::function<void(Vector)>& visit) {
  int rank = rays.rows();
  Integer index = cosets.count();
  LeastElements group(rank, index.small());
  for (int k = 0; k < rank; ++k) {
    if (cosets.diagonal()[k] > 1) group.add_step(forms.column(k), cosets.diagonal()[k].small());
  }
  const std::vector<int64_t>& least = group.find();
  for (size_t at = 1; at < least.size(); at += rank + 1) {
    Vector point(rank);
    for (int i = 0; i < rank; ++i) add_multiple(point.data(), least[at + i], rays[i], rank);
    for (Integer& entry : point) entry = floor_divide(entry, index);
    visit(std::move(point));
  }
}

}  // namespace

void for_simplex_generators(const Matrix& whole, bool avoids_families, const std::function<void(Vector)>& visit) {
  int rank = whole.rows();
  int64_t most_depth = avoids_families ? kFreeDepth + Cosets(whole).count().bits() : INT64_MAX;
  for (std::vector<std::pair<Matrix, int64_t>> pending{{whole, 0}}; !pending.empty();) {
    auto [rays, depth] = std::move(pending.back());
    pending.pop_back();
    Cosets cosets(rays);
    Integer index = cosets.count();
    if (index == 1) continue;
    Matrix forms = coefficient_forms(rays);
    Optimum lowest{Optimum::kInfeasible, {}};
    // Any point of the parallelepiped lowers each index, and so serves where words would not.
    Integer most = index > kLargestIndex && !avoids_families ? index * rank : index - 1;
    if (index > small_index(rank)) lowest = lowest_point(forms, index, most);
    bool is_cut = lowest.status == Optimum::kAttained;
    if (is_cut ? depth > most_depth : avoids_families && index > kFamilyIndex) throw LongFamily();
    if (!is_cut) {
      list_parallelepiped(rays, forms, cosets, visit);
      continue;
    }
    Vector coefficients = forms * lowest.point;
    for (int i = 0; i < rank; ++i) {
      if (coefficients[i]) std::copy_n(lowest.point.begin(), rank, pending.emplace_back(rays, depth + 1).first[i]);
    }
    visit(std::move(lowest.point));
  }
}

}  // namespace toric
