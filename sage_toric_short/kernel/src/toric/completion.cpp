#include "toric/completion.h"

#include <cmath>
#include <map>
#include <set>

#include "support/interrupt.h"
#include "toric/moves.h"
#include "toric/pairs.h"

namespace toric {
namespace {

// A family is the moves that came from others by one step. It is leapt over once it has so many members, if it may have
// so many more. One of kFamily members is cheaper to find again by a cut than to confirm one by one.
constexpr int kEvidence = 200, kLongFamily = 3000, kFamily = 24;
// Leaps that find nothing between them are in a family of higher dimension, which has too many lines.
constexpr size_t kFreeLeaps = 8, kElementsPerLeap = 12;

// Moves can take turns in a division for as long as the entries are large. So every so many steps look for a cycle, of
// a length that grows as the root of the steps.
constexpr int64_t kStepsPerCycle = 16;
constexpr int64_t kLongDivision = 200;  // times the square of the number of variables

void divide(const Moves& moves, size_t position, Vector& v, int sign, int64_t steps) {
  if (steps < 2 * kStepsPerCycle || steps % kStepsPerCycle) return moves.apply(position, v, sign);
  moves.apply_cycle(v, sign, 2 * int64_t(std::sqrt(steps)));
}

// How often the step can be taken from v before a sign changes; zero if none ever does.
Integer steps_to_wall(const Vector& v, const Vector& step) {
  std::optional<Integer> least;
  for (size_t i = 0; i < v.size(); ++i) {
    if (!step[i] || v[i].sign() != step[i].sign()) continue;
    Integer steps = floor_divide(v[i], step[i]);
    if (!least || steps < *least) least = std::move(steps);
  }
  return least.value_or(0);
}

class Buchberger {
 public:
  Buchberger(const Matrix& order, const Vector& weights, size_t budget)
      : order_(order), weights_(weights), budget_(budget), pairs_(weights.size()) {}

  void push(const Vector& v) { pending_.emplace(degree(v), Pending{v, 0, 0}); }

  Completed run() {
    while (!pending_.empty() && !gives_up()) {
      auto [v, newer, older] = std::move(pending_.extract(pending_.begin()).mapped());
      if (newer != older) {
        v = moves_[newer];
        add_multiple(v, -1, moves_[older]);
      }
      if (!reduce(v)) continue;
      if (budget_ && newer != older) {
        Vector step = moves_[newer];
        add_multiple(step, -1, v);
        if (Integer length = ++family_sizes_[step] >= kEvidence ? steps_to_wall(v, step) : 0; length > kLongFamily) {
          ++leaps_;
          add_multiple(v, 1 - length, step);
          if (!reduce(v)) continue;
        }
      }
      add(std::move(v));
    }
    bool is_whole = !leaps_ && pending_.empty();
    std::set<Vector> left_out = is_whole ? std::set<Vector>() : in_families();
    Moves minimal;
    for (size_t i = 0; i < moves_.size(); ++i) {
      if (!left_out.count(moves_[i]) && !moves_.reducer(moves_[i], 1, i)) minimal.add(moves_[i]);
    }
    std::vector<Vector> result;
    for (size_t i = 0; i < minimal.size(); ++i) {
      Vector& v = result.emplace_back(minimal[i]);
      for (int64_t steps = 0; auto position = minimal.reducer(v, -1); ++steps) {
        if (is_too_long(steps)) break;
        divide(minimal, *position, v, -1, steps);
      }
    }
    return {std::move(result), is_whole && !leaps_};
  }

 private:
  bool gives_up() const {
    return budget_ && (moves_.size() >= budget_ || leaps_ > kFreeLeaps + moves_.size() / kElementsPerLeap);
  }

  // The moves that are one step of a family away from another.
  std::set<Vector> in_families() const {
    std::set<Vector> moves, members;
    for (size_t i = 0; i < moves_.size(); ++i) moves.insert(moves_[i]);
    for (const auto& [step, size] : family_sizes_) {
      for (size_t i = 0; size >= kFamily && i < moves_.size(); ++i) {
        poll_interrupt();
        Vector next = moves_[i];
        add_multiple(next, 1, step);
        if (moves.count(next)) members.insert({next, moves_[i]});
      }
    }
    return members;
  }

  Integer degree(const Vector& v) const {
    Integer total;
    for (size_t i = 0; i < v.size(); ++i) {
      if (v[i].sign() > 0) total.add_product(weights_[i], v[i]);
    }
    return total;
  }

  bool is_too_long(int64_t division_steps) {
    if (!budget_ || division_steps < kLongDivision * int64_t(weights_.size() * weights_.size())) return false;
    ++leaps_;
    return true;
  }

  // False if it comes to zero, or is dropped since that takes too long.
  bool reduce(Vector& v) {
    for (int64_t steps = 0; leading_sign(v) && !is_too_long(steps); ++steps) {
      int sign = 0;
      for (int row = 0; !sign; ++row) sign = dot(order_[row], v.data(), int(v.size())).sign();
      if (sign < 0) v = negated(std::move(v));
      auto position = moves_.reducer(v, sign = 1);
      if (!position) position = moves_.reducer(v, sign = -1);
      if (!position) return true;
      divide(moves_, *position, v, sign, steps);
    }
    return false;
  }

  void add(Vector added) {
    size_t last = moves_.size();
    for (size_t j : pairs_.add(added)) {
      Integer size;
      for (size_t i = 0; i < added.size(); ++i) {
        const Integer& high = std::max(moves_[j][i], added[i]);
        if (high.sign() > 0) size.add_product(weights_[i], high);
      }
      pending_.emplace(std::move(size), Pending{{}, last, j});
    }
    moves_.add(std::move(added));
  }

  // A generator, or else the difference of two moves.
  struct Pending {
    Vector generator;
    size_t newer, older;
  };

  const Matrix& order_;
  const Vector& weights_;
  size_t budget_;
  size_t leaps_ = 0;
  Moves moves_;
  Pairs pairs_;
  std::map<Vector, int> family_sizes_;  // how many moves came from another by this step
  std::multimap<Integer, Pending> pending_;
};

// (v, -v): one vector lies in the orthant of another and below it exactly if this head divides that one.
Vector doubled(Vector v) {
  Vector opposite = negated(v);
  v.insert(v.end(), opposite.begin(), opposite.end());
  return v;
}

}  // namespace

Completed complete_groebner(const std::vector<Vector>& generators, const Matrix& order, const Vector& weights,
                            size_t budget) {
  Buchberger completion(order, weights, budget);
  for (const Vector& v : generators) completion.push(v);
  return completion.run();
}

std::vector<Vector> complete_graver(const std::vector<Vector>& generators) {
  Moves known;  // each vector, then its negative
  std::multimap<Integer, size_t> unpaired;
  auto add = [&](Vector v) {
    while (auto position = known.reducer(v)) known.apply(*position, v);
    Integer norm;
    for (const Integer& entry : v) norm += abs(entry);
    if (!norm) return;
    unpaired.emplace(norm, known.size());
    known.add(v);
    known.add(negated(std::move(v)));
  };
  for (const Vector& v : generators) add(doubled(v));
  std::vector<size_t> paired;
  while (!unpaired.empty()) {
    size_t next = unpaired.extract(unpaired.begin()).mapped();
    if (known.reducer(known[next], 1, next)) {
      // What is left of it after division takes its place.
      Vector v = known[next];
      known.apply(*known.reducer(v, 1, next), v);
      add(std::move(v));
      continue;
    }
    for (size_t other : paired) {
      for (size_t partner : {other, other + 1}) {
        if (!(known.head_mask(next + 1) & known.head_mask(partner))) continue;
        Vector sum = known[next];
        add_multiple(sum, 1, known[partner]);
        add(std::move(sum));
      }
    }
    paired.push_back(next);
  }
  std::vector<Vector> result;
  for (size_t position : paired) {
    const Vector& v = known[position];
    if (!known.reducer(v, 1, position)) result.emplace_back(v.begin(), v.begin() + v.size() / 2);
  }
  return result;
}

}  // namespace toric
