// One step of a recursion: the states before and after it, the values that its variable may take, and its cost.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace toric::recursion {

constexpr int kKeyBits = 62;

// Affine forms in the coordinates s of a state and the variable x, each as (constant, slopes in s, slope in x).
class Forms {
 public:
  explicit Forms(int length = 2) : length_(length) {}

  int size() const { return size_; }
  int length() const { return length_; }
  int64_t* operator[](int k) { return entries_.data() + size_t(k) * length_; }
  const int64_t* operator[](int k) const { return entries_.data() + size_t(k) * length_; }
  // The new form is zero. Pointers to the others are lost.
  int64_t* append() {
    entries_.resize(size_t(++size_) * length_);
    return (*this)[size_ - 1];
  }
  void append(const int64_t* form) { entries_.insert(entries_.end(), form, form + length_), ++size_; }
  void reset(int length) { entries_.clear(), size_ = 0, length_ = length; }

 private:
  int length_, size_ = 0;
  std::vector<int64_t> entries_;
};

// The states between two steps lie in a box. Their keys number it, with the last coordinate running fastest.
struct Layer {
  std::vector<int64_t> sizes;
  int64_t cells = 1;
  double states = 1;  // at most so many cells are reached

  int dimension() const { return int(sizes.size()); }
  // The one coordinate that a form depends on; -1 if there are none or several.
  int sole_coordinate(const int64_t* form) const;
};

struct Step {
  // The values of x lead from one state along a line of states; or all to one state; or there is at most one value.
  enum Kind { kRun, kIdle, kSingle };

  // The key after the step as a form, modulo 2^64, without the last `ignored` coordinates of both layers.
  std::vector<uint64_t> key_form(int ignored = 0) const;
  // Nominal seconds and bytes, for counts of so many words, with every cell stored or only so many states.
  double dense_seconds(double words) const;
  double dense_bytes(double words) const;
  double sparse_seconds(double states, double words) const;
  double sparse_bytes(double words) const;

  int variable;
  int64_t most;
  Kind kind;
  Layer from, to;
  Forms constraints;  // all must be at least 0; they keep the next state in its box
  Forms coordinates;  // of the next state
  int spectators;     // so many last coordinates pass through, and decide nothing
  int gain_bits;      // no count grows by more
  double words;       // no count is longer
};

// The values of x that the constraints allow, from theirs at x = 0 and their slopes in x. False if there is none.
inline bool allowed_values(const int64_t* values, const int64_t* slopes, int count, int64_t& low, int64_t& high) {
  for (int k = 0; k < count; ++k) {
    int64_t value = values[k], slope = slopes[k];
    if (slope == 1) {
      low = std::max(low, -value);
    } else if (slope == -1) {
      high = std::min(high, value);
    } else if (value < 0) {
      if (slope <= 0) return false;
      low = std::max(low, (slope - 1 - value) / slope);
    } else if (slope < 0) {
      high = std::min(high, value / -slope);
    }
  }
  return low <= high;
}

}  // namespace toric::recursion
