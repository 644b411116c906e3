#include "toric/completion.h"

#include <map>

#include "support/interrupt.h"
#include "toric/moves.h"

namespace toric {
namespace {

class Buchberger {
 public:
  Buchberger(const Matrix& order, const Vector& weights) : order_(order), weights_(weights) {}

  void push(const Vector& v) { pending_.emplace(degree(v), v); }

  std::vector<Vector> run() {
    while (!pending_.empty()) {
      Vector v = std::move(pending_.extract(pending_.begin()).mapped());
      if (reduce(v)) add(std::move(v));
    }
    Moves minimal;
    for (size_t i = 0; i < moves_.size(); ++i) {
      if (!moves_.reducer(moves_[i], 1, i)) minimal.add(moves_[i]);
    }
    std::vector<Vector> result;
    for (size_t i = 0; i < minimal.size(); ++i) {
      Vector& v = result.emplace_back(minimal[i]);
      while (auto position = minimal.reducer(v, -1)) minimal.apply(*position, v, -1);
    }
    return result;
  }

 private:
  Integer degree(const Vector& v) const {
    Integer total;
    for (size_t i = 0; i < v.size(); ++i) {
      if (v[i].sign() > 0) total.add_product(weights_[i], v[i]);
    }
    return total;
  }

  // False if it comes to zero.
  bool reduce(Vector& v) const {
    while (leading_sign(v)) {
      int sign = 0;
      for (int row = 0; !sign; ++row) sign = dot(order_[row], v.data(), int(v.size())).sign();
      if (sign < 0) v = negated(std::move(v));
      auto position = moves_.reducer(v, sign = 1);
      if (!position) position = moves_.reducer(v, sign = -1);
      if (!position) return true;
      moves_.apply(*position, v, sign);
    }
    return false;
  }

  // Gebauer and Moeller's criterion: of the common multiples with the new head, only the minimal ones matter.
  void add(Vector v) {
    std::multimap<Integer, std::pair<Vector, size_t>> quotients;
    for (size_t j = 0; j < moves_.size(); ++j) {
      poll_interrupt();
      Vector quotient(v.size());
      for (size_t i = 0; i < v.size(); ++i) {
        if (moves_[j][i] > v[i] && moves_[j][i].sign() > 0) quotient[i] = moves_[j][i] - std::max(v[i], Integer());
      }
      Integer size = degree(quotient);
      quotients.emplace(std::move(size), std::pair(std::move(quotient), j));
    }
    Moves minimal;
    for (auto& [size, pair] : quotients) {
      if (minimal.reducer(pair.first)) continue;
      minimal.add(std::move(pair.first));
      if (size == degree(moves_[pair.second])) continue;  // the heads are coprime
      Vector difference = v;
      add_multiple(difference, -1, moves_[pair.second]);
      pending_.emplace(size + degree(v), std::move(difference));
    }
    moves_.add(std::move(v));
  }

  const Matrix& order_;
  const Vector& weights_;
  Moves moves_;
  std::multimap<Integer, Vector> pending_;
};

// (v, -v): one vector lies in the orthant of another and below it exactly if this head divides that one.
Vector doubled(Vector v) {
  Vector opposite = negated(v);
  v.insert(v.end(), opposite.begin(), opposite.end());
  return v;
}

}  // namespace

std::vector<Vector> complete_groebner(const std::vector<Vector>& generators, const Matrix& order,
                                      const Vector& weights) {
  Buchberger completion(order, weights);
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
