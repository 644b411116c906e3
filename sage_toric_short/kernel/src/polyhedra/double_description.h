// The extreme rays of a cone given by inequalities, by Motzkin's double description method. With generators for
// inequalities, they are the facets. Unlike a walk over bases it does not mind degeneracy, but it keeps all its rays.
#pragma once

#include "arithmetic/matrix.h"
#include "support/task_pool.h"

namespace toric {

class DoubleDescription {
 public:
  // The cone is {y : constraints y >= 0}. The matrix must have full column rank.
  explicit DoubleDescription(Matrix constraints);

  // Works until the deadline, and returns whether it has finished.
  bool advance(Clock::time_point deadline = Clock::time_point::max());
  // The same until it has spent so many nominal seconds in all, which no clock measures.
  bool advance_by(double effort);
  // How many rays it holds now.
  size_t size() const { return rays_.size() + fresh_.size(); }

  // At the end: the primitive rays; and the constraints that the others do not imply, if the cone has full dimension.
  Matrix rays() const;
  Matrix needed_constraints() const;

 private:
  const uint64_t* zeros(size_t ray) const { return &zeros_[ray * words_]; }
  bool advance_while(const std::function<bool()>& goes_on);
  void start_from_simplex();
  void begin_cut();
  void cut_edges_at(size_t negative);
  void end_cut();

  Matrix constraints_;
  std::vector<int> waiting_;  // the constraints to come, the next one last
  std::vector<int> applied_;  // by their bits
  size_t words_ = 1;
  double effort_ = 0;
  std::vector<Vector> rays_, fresh_;
  std::vector<uint64_t> zeros_, fresh_zeros_;  // for each ray, the applied constraints that vanish on it

  // The cut in hand.
  Vector values_;
  std::vector<size_t> negatives_, near_, adjacent_;
};

}  // namespace toric
