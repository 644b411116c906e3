// The cosets of a sublattice of finite index.
#pragma once

#include "arithmetic/matrix.h"

namespace toric {

class Cosets {
 public:
  // The rows of the square matrix span the sublattice.
  explicit Cosets(Matrix rows);

  Integer count() const;
  // The representatives are the vectors from zero up to below this one.
  const Vector& diagonal() const { return diagonal_; }
  // Steps to the next representative, beginning from the zero vector. False once it is zero again.
  bool advance(Vector& representative) const;

 private:
  Vector diagonal_;  // of a triangular basis
};

}  // namespace toric
