// Follows the open rows from layer to layer, each as a form in the present coordinates, and chooses the next ones.
#pragma once

#include "recursion/model.h"
#include "recursion/step.h"

namespace toric::recursion {

struct TooLarge {};
struct NoPoint {};

struct Interval {
  int64_t low, high;

  int64_t size() const { return high - low + 1; }
  Interval meet(Interval other) const {
    Interval result{std::max(low, other.low), std::min(high, other.high)};
    if (result.low > result.high) throw NoPoint();
    return result;
  }
};

class OpenRows {
 public:
  explicit OpenRows(const Model& model) : model_(model), place_(model.rows.size(), -1) {}
  // The step has no bounds on its states and counts yet. Throws TooLarge or NoPoint.
  Step place(int variable);
  // For each coordinate after the last step, the variable that it is, or -1.
  const std::vector<int>& plain_variables() const { return plain_; }

 private:
  struct OpenRow {
    int row, unplaced;
    Interval sum, rest;  // of its placed variables, and of the others
    // During a step: its sum is offset + factor * candidate.
    int candidate;
    int64_t offset, factor;
  };
  // A primitive form that some open rows are multiples of.
  struct Candidate {
    Interval range;
    int parent;  // the coordinate that it continues, if any
  };

  int length() const { return layer_.dimension() + 2; }
  Interval range_of(const int64_t* form) const;
  void require(const int64_t* form, Interval range);
  void add_variable();
  void use_relation(int slot);
  void collect_candidates();
  void choose_basis();
  void prefer_plain_basis();
  std::vector<int> layout() const;
  void move_on(const std::vector<int>& layout);
  void classify();

  const Model& model_;
  Step step_;
  Layer layer_;
  std::vector<int> plain_;
  std::vector<int> place_;  // of each open row
  std::vector<OpenRow> open_;
  Forms sums_, spare_;
  std::vector<Candidate> candidates_;
  Forms candidate_forms_;
  std::vector<int> basis_;  // the candidates that become coordinates
  Forms expressions_;       // each candidate, as a constant and a combination of the basis
};

}  // namespace toric::recursion
