// A presolved system in machine words, by rows and by columns. No row's sum can overflow.
#pragma once

#include "recursion/system.h"

namespace toric::recursion {

constexpr int kValueBits = 60;  // of every form, all over its box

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
  // For each variable, those that a row keeps at least, or at most, as large.
  std::vector<std::vector<int>> above, below;
  size_t entries = 0;
  double count_bits = 0;  // no state is reached in more than 2^count_bits ways
};

}  // namespace toric::recursion
