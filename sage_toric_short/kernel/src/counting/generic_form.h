// A linear form in general position, along which x = exp(form t) approaches 1.
#pragma once

#include "arithmetic/matrix.h"
#include "arithmetic/modular.h"

namespace toric {

// If it vanishes on a ray, or does so modulo a prime, the caller sees a zero denominator and takes the next attempt.
inline Vector generic_form(int dimension, int attempt, int bits = 56) {
  WordStream words(attempt);
  Vector form(dimension);
  for (Integer& entry : form) entry = int64_t(words.next() >> (64 - bits));
  return form;
}

}  // namespace toric
