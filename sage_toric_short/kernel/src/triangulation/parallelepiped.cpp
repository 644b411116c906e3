#include "triangulation/parallelepiped.h"

#include <numeric>

#include "support/processor.h"

namespace toric {
namespace {

constexpr int kLanes = 32;
constexpr int64_t kWorthLanes = 96;  // below this, setting the lanes up costs more than it saves

// Adds a step to a point, entry by entry, and returns how much of the step's degree the carries take away.
int32_t advance(int32_t* __restrict point, const int32_t* step, const int32_t* degrees, int size, int32_t index) {
  int32_t lost = 0;
  for (int j = 0; j < size; ++j) {
    int32_t sum = point[j] + (step[j] - index), no_carry = sum >> 31;
    point[j] = sum + (no_carry & index);
    lost += ~no_carry & degrees[j];
  }
  return lost;
}

}  // namespace

int32_t Parallelepiped::degree_of(const int32_t* entries, int64_t sum) const {
  for (int j = 0; j < size_; ++j) sum += int64_t(entries[j]) * degrees_[j];
  return int32_t(sum / index_);
}

void Parallelepiped::add_multiple(int32_t* target, int64_t times, const int32_t* source) const {
  if (index_ >> 15) {
    for (int j = 0; j < size_; ++j) target[j] = int32_t((target[j] + times * source[j]) % index_);
  } else {
    for (int j = 0; j < size_; ++j) target[j] = (target[j] + int32_t(times) * source[j]) % index_;
  }
}

// The adjugate's rows generate the group. Mostly one does alone; otherwise they are brought to echelon form.
void Parallelepiped::find_steps(const Simplex& simplex) {
  steps_.clear();
  entries_.clear();
  rows_.resize(size_t(size_) * size_);
  auto row = [&](int k) { return &rows_[size_t(k) * size_]; };
  auto add_step = [&](const int32_t* entries, int32_t order) {
    entries_.insert(entries_.end(), entries, entries + size_);
    steps_.push_back({order, degree_of(entries, 0)});
    if (order <= steps_[0].order) return;
    std::swap_ranges(step(0), step(1), step(steps_.size() - 1));
    std::swap(steps_[0], steps_.back());
  };
  for (int k = 0; k < size_; ++k) {
    int32_t divisor = index_;
    for (int j = 0; j < size_; ++j) {
      row(k)[j] = int32_t(simplex.adjugate(k, order_[j]).residue(index_));
      if (divisor != 1) divisor = std::gcd(divisor, row(k)[j]);
    }
    if (divisor == 1) return add_step(row(k), index_);
  }
  int32_t missing = index_;
  for (int j = 0; missing > 1; ++j) {
    int pivot = -1;
    for (int k = 0; k < size_; ++k) {
      for (int other = k; row(other)[j];) {
        if (pivot < 0) pivot = other;
        if (pivot == other) break;
        if (int32_t times = row(other)[j] / row(pivot)[j]) add_multiple(row(other), index_ - times, row(pivot));
        if (row(other)[j]) std::swap(pivot, other);
      }
    }
    if (pivot < 0) continue;
    int32_t order = index_ / std::gcd(index_, row(pivot)[j]);
    add_step(row(pivot), order);
    add_multiple(row(pivot), order - 1, row(pivot));
    missing /= order;
  }
}

void Parallelepiped::assign(const Simplex& simplex) {
  size_ = simplex.size();
  index_ = int32_t(simplex.index().small());
  order_.resize(size_);
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(), [&](int a, int b) { return simplex.point(a) < simplex.point(b); });
  degrees_.resize(size_);
  corner_.resize(size_);
  open_degrees_ = 0;
  for (int j = 0; j < size_; ++j) {
    bool is_open = simplex.is_open(order_[j]);
    degrees_[j] = int32_t(simplex.generator(order_[j])[0].small());
    corner_[j] = is_open ? index_ - 1 : 0;
    open_degrees_ += is_open ? degrees_[j] : 0;
  }
  find_steps(simplex);
}

// So many points from point_ on, along the first step.
void Parallelepiped::count_along(int64_t length, uint64_t* counts) {
  const int size = size_;
  const int32_t index = index_, *degrees = degrees_.data(), *along = step(0), rise = steps_[0].degree;
  int32_t degree = degree_of(point_.data(), open_degrees_), *point = point_.data();
  if (length < kWorthLanes) {
    return vectorised([&] {
      for (int64_t n = 0; n < length; ++n, degree += rise - advance(point, along, degrees, size, index))
        ++counts[degree];
    });
  }
  // Lane i takes the points i, i + kLanes, ...
  lanes_.resize(size_t(size) * kLanes);
  leap_.assign(size, 0);
  add_multiple(leap_.data(), kLanes, along);
  int32_t gain = degree_of(leap_.data(), 0);
  for (int j = 0; j < size; ++j) gain -= degrees[j];
  vectorised([&] {
    int32_t heights[kLanes], *__restrict lanes = lanes_.data();
    const int32_t* leap = leap_.data();
    for (int i = 0; i < kLanes; ++i, degree += rise - advance(point, along, degrees, size, index)) {
      heights[i] = degree;
      for (int j = 0; j < size; ++j) lanes[j * kLanes + i] = point[j];
    }
    for (int64_t left = length; left > 0; left -= kLanes) {
      for (int i = 0, end = int(std::min<int64_t>(left, kLanes)); i < end; ++i) ++counts[heights[i]];
      int32_t changes[kLanes];
      std::fill_n(changes, kLanes, gain);
      for (int j = 0; j < size; ++j) {
        const int32_t change = leap[j] - index, weight = degrees[j];
        int32_t* entries = lanes + j * kLanes;
        for (int i = 0; i < kLanes; ++i) {
          int32_t sum = entries[i] + change, no_carry = sum >> 31;
          entries[i] = sum + (no_carry & index);
          changes[i] += no_carry & weight;
        }
      }
      for (int i = 0; i < kLanes; ++i) heights[i] += changes[i];
    }
  });
}

void Parallelepiped::count_by_degree(int64_t begin, int64_t end, uint64_t* counts) {
  for (int64_t length; begin < end; begin += length) {
    point_ = corner_;
    int32_t number = int32_t(begin);
    for (size_t s = 0; number; number /= steps_[s++].order) {
      if (int32_t times = number % steps_[s].order) add_multiple(point_.data(), times, step(s));
    }
    length = std::min(end - begin, int64_t(steps_[0].order - int32_t(begin) % steps_[0].order));
    count_along(length, counts);
  }
}

}  // namespace toric
