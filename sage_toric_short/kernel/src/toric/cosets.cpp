#include "toric/cosets.h"

#include "support/interrupt.h"

namespace toric {

Cosets::Cosets(Matrix rows) {
  int size = rows.rows();
  for (int k = 0; k < size; ++k) {
    for (int i = k + 1; i < size; ++i) {
      for (; rows[i][k]; rows.swap_rows(i, k)) {
        poll_interrupt();
        add_multiple(rows[k], -round_divide(rows[k][k], rows[i][k]), rows[i], size);
      }
    }
    diagonal_.push_back(abs(rows[k][k]));
  }
}

Integer Cosets::count() const {
  Integer product = 1;
  for (const Integer& entry : diagonal_) product *= entry;
  return product;
}

bool Cosets::advance(Vector& representative) const {
  for (size_t k = 0; k < diagonal_.size(); ++k) {
    if ((representative[k] += 1) < diagonal_[k]) return true;
    representative[k] = 0;
  }
  return false;
}

}  // namespace toric
