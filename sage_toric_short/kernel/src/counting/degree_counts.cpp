#include "counting/degree_counts.h"

#include <numeric>

#include "counting/rational_series.h"
#include "triangulation/stream.h"

namespace toric {
namespace {

constexpr size_t kMostEntries = 1 << 18;  // then the numerators are folded into the counts
constexpr int64_t kSurelyDirect = 4096;

}  // namespace

int64_t direct_steps(const Simplex& simplex, const Appetite& appetite, int64_t most_degree) {
  if (simplex.index() > Parallelepiped::kLargestIndex) return 0;
  Integer degree;
  for (int j = 0; j < simplex.size(); ++j) degree += simplex.generator(j)[0];
  if (degree > std::min(most_degree, Parallelepiped::kLargestDegree)) return 0;
  int64_t index = simplex.index().small();
  double fold = fold_effort(double(degree.small()), simplex.size(), double(simplex.hull().factor.bits()));
  double effort = fold + steps_effort(double(index), simplex.size());
  return (index <= kSurelyDirect && !fold) || effort < cones_effort(simplex, appetite) ? index : 0;
}

void DegreeCounts::add(const Simplex& simplex, int64_t begin, int64_t end) {
  degrees_.resize(simplex.size());
  for (int j = 0; j < simplex.size(); ++j) degrees_[j] = simplex.generator(j)[0].small();
  if (degrees_ != last_degrees_) {
    if (entries_ > kMostEntries) fold();
    factor_ = simplex.hull().factor;
    last_degrees_ = degrees_;
    std::sort(degrees_.begin(), degrees_.end());
    auto& numerator = numerators_[degrees_];
    if (numerator.empty()) {
      numerator.resize(std::accumulate(degrees_.begin(), degrees_.end(), int64_t(1)));
      entries_ += numerator.size();
    }
    last_numerator_ = numerator.data();
  }
  if (simplex.index() == 1) {
    int64_t degree = 0;
    for (int j = 0; j < simplex.size(); ++j) degree += simplex.is_open(j) ? last_degrees_[j] : 0;
    ++last_numerator_[degree];
    return;
  }
  points_.assign(simplex);
  points_.count_by_degree(begin, end, last_numerator_);
}

void DegreeCounts::fold() {
  for (const auto& [degrees, numerator] : numerators_) {
    counts_.resize(length_);
    Vector series;
    for (uint64_t count : numerator) series.push_back(Integer::from_wide(count));
    if (factor_ != 1) {
      for (int64_t n = 0; n < length_; ++n) counts_[n] += coefficient_of(series, degrees, factor_ * (first_ + n));
      continue;
    }
    series.resize(first_ + length_);
    for (int64_t degree : degrees) multiply_by_binomial(series, degree, -1);
    for (int64_t n = 0; n < length_; ++n) counts_[n] += series[first_ + n];
  }
  numerators_.clear();
  last_degrees_.clear();
  entries_ = 0;
}

Vector DegreeCounts::counts() {
  fold();
  return std::move(counts_);
}

}  // namespace toric
