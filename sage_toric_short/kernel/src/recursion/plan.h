// A recursion, laid out before it starts: its states, the steps between them, and bounds on its time and memory.
//
// The variables are placed one at a time. A row is open while only some of its variables are placed, and a state
// holds what the later variables need to know: enough coordinates to give the partial sum of every open row.
#pragma once

#include "recursion/system.h"

namespace toric::recursion {

// A presolved system in machine words, by columns. No row's sum can overflow.
struct Model {
  struct Term {
    int index;  // of the row, in a column; of the variable, in a row
    int64_t coefficient;
  };
  struct Line {
    std::vector<Term> terms;
    int64_t low, high;        // the row's range
    int64_t least, greatest;  // its reach
  };

  // None if the numbers are too large.
  static std::optional<Model> of(const Presolved& presolved);

  std::vector<int> variables;  // those that are in some row
  std::vector<int64_t> most;
  std::vector<std::vector<Term>> columns;
  std::vector<Line> rows;
  std::vector<std::vector<int>> above,
      below;  // for each variable, those that a row keeps at least, or at most, as large
  size_t entries = 0;
  double count_bits = 0;  // no state is reached in more than 2^count_bits ways
};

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

struct Plan {
  // None if some state has no key in a word. The order may hold other variables besides the model's.
  static std::optional<Plan> of(const Model& model, const std::vector<int>& order);

  // Nominal seconds from this step on; infinite if a table would need more than so many bytes.
  double seconds(double memory, size_t first = 0) const;
  double states() const;
  // Tells apart plans whose tables, after so many steps, do not mean the same.
  uint64_t fingerprint(size_t done) const;

  std::vector<Step> steps;
  int digit_bits = 0;  // of the counts in its tables
  bool empty = false;  // it has been found that there is no point
};

}  // namespace toric::recursion
