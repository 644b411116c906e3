#include "recursion/step.h"

#include <cmath>
#include <utility>

namespace toric::recursion {
namespace {

constexpr double kMostSparseStates = 2e9;  // they are numbered in half a word

// Nominal seconds. Timed step by step on the counts of benchmarks/sparse_families.py, one thread takes 1 to 2 times
// these for dense steps (5 times on 40 coins with the total 10^6), and 1.5 to 3 times for sparse ones.
constexpr double kPerStep = 1e-6, kPerDenseWord = 0.5e-9, kPerSegment = 25e-9, kPerSparseState = 25e-9;
constexpr double kPerSparseWord = 3e-9, kCellsPerSegment = 5;
constexpr double kBytesPerSparseState = 120;

}  // namespace

int Layer::sole_coordinate(const int64_t* form) const {
  int sole = -1;
  for (int k = 0; k < dimension(); ++k) {
    if (form[k + 1] && std::exchange(sole, k) >= 0) return -1;
  }
  return sole;
}

std::vector<uint64_t> Step::key_form(int ignored) const {
  std::vector<uint64_t> key(coordinates.length());
  for (int k = 0; k < to.dimension() - ignored; ++k) {
    for (size_t c = 0; c < key.size(); ++c) key[c] = key[c] * to.sizes[k] + coordinates[k][c];
  }
  return key;
}

double Step::dense_seconds(double words) const {
  double lines = 1;
  int leading = from.dimension() - spectators;
  for (int k = 0; k + 1 < leading; ++k) lines *= double(from.sizes[k]);
  double length = leading ? double(from.sizes[leading - 1]) : 1;
  double segments = lines * (kind == kIdle ? length : std::min(length, kCellsPerSegment * 4) / kCellsPerSegment + 1);
  return kPerStep + kPerDenseWord * words * (double(from.cells) + double(to.cells)) + kPerSegment * segments;
}

// A table is copied when its counts widen, and when a slice of work ends.
double Step::dense_bytes(double words) const { return 8 * words * 3 * double(std::max(from.cells, to.cells)); }

double Step::sparse_seconds(double states, double words) const {
  double next = std::min(to.states, states * (kind == kRun ? double(most + 1) : 1));
  return kPerStep + kPerSparseState * (states + next / 8) + kPerSparseWord * words * (states + next);
}

double Step::sparse_bytes(double words) const {
  double states = std::max(from.states, to.states);
  return states > kMostSparseStates ? INFINITY : (kBytesPerSparseState + 8 * words * 3) * states;
}

}  // namespace toric::recursion
