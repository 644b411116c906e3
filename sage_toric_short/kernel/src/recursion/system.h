// Sparse two-sided rows over a box, and the presolve that readies them for a recursion.
#pragma once

#include <optional>

#include "arithmetic/matrix.h"

namespace toric::recursion {

struct Entry {
  int variable;
  Integer coefficient;
};

// An integer, or by default infinite. Copying it takes no branch, unlike an optional's.
class End {
 public:
  End() = default;
  End(Integer value) : value_(std::move(value)), is_finite_(true) {}
  End(int value) : End(Integer(value)) {}

  explicit operator bool() const { return is_finite_; }
  Integer& operator*() { return value_; }
  const Integer& operator*() const { return value_; }
  Integer* operator->() { return &value_; }
  const Integer* operator->() const { return &value_; }
  const Integer& value_or(const Integer& other) const { return is_finite_ ? value_ : other; }

 private:
  Integer value_;
  bool is_finite_ = false;
};

struct Range {
  End low, high;

  bool is_finite() const { return low && high; }
  bool is_single() const { return is_finite() && *low == *high; }
};
using Box = std::vector<Range>;

// The sum of the entries lies in the range. They are sorted, have no common factor, and the first is positive.
struct Row {
  std::vector<Entry> entries;
  Range range;
};

// The lattice points of a box that satisfy the rows. Each row has two entries or more, and no two are parallel.
struct System {
  // From affine forms with their constants first.
  System(const Matrix& inequalities, const Matrix& equations);
  System(Box box, std::vector<Row> rows);

  int dimension() const { return int(box.size()); }
  bool is_bounded() const;
  // The least and the greatest sum of a row over the box, which must be bounded.
  std::pair<Integer, Integer> reach(const Row& row) const;

  Box box;
  std::vector<Row> rows;
  bool empty = false;  // it has been found to have no point

 private:
  void add(Row row);
  void merge_parallel_rows();
};

// Narrows boxes by what each row implies for one variable, given the bounds of the others.
class Propagator {
 public:
  explicit Propagator(const System& system);

  // False if the box has no solution. Only the bounds of `changed` are new, if it is given. A row whose variables
  // all end up fixed has been checked.
  bool narrow(Box& box, int changed = -1);

 private:
  bool visit(const Row& row, int side, Box& box);
  void wake_rows_of(int variable);

  const System& system_;
  std::vector<int> starts_, rows_;  // the rows of each variable
  std::vector<int> queue_;
  std::vector<char> waiting_;
  size_t patience_ = 0;
};

// How bounds are found. Linear programs cost far more, and find them wherever there are any.
enum class Bounds { kPropagated, kProgrammed };

// Narrows the system's own box. False if it stays unbounded.
bool find_bounds(System& system, Bounds method);

// A given variable is offset + factor * (a variable of the presolved system).
struct Image {
  int variable;
  Integer offset, factor;
};

// The same points, with every lower bound 0, every range finite, and no row that the box implies. Variables keep their
// numbers; one that is fixed, or that an equation ties to one other, has the upper bound 0 and is in no row.
struct Presolved {
  System system;
  std::vector<Image> images;

  const Integer& most(int variable) const { return *system.box[variable].high; }
  // Those that are in no row, and have several values.
  std::vector<int> free_variables() const;
  // The number of ways to choose them; 0 if the system is empty.
  Integer free_choices() const;
};

// The system must be bounded, or empty.
Presolved presolved(System system);

}  // namespace toric::recursion
