#include "toric/pairs.h"

#include <numeric>

#include "support/interrupt.h"

namespace toric {

int32_t Pairs::rank_of(size_t variable, const Integer& exponent) {
  if (exponent.sign() <= 0) return 0;
  Vector& known = exponents_[variable];
  auto place = std::lower_bound(known.begin(), known.end(), exponent);
  int32_t rank = int32_t(place - known.begin());
  if (place == known.end() || *place != exponent) {
    known.insert(place, exponent);
    for (int32_t& other : ranks_[variable]) other += other >= rank;
  }
  return rank;
}

std::vector<size_t> Pairs::add(const Vector& move) {
  size_t count = ranks_[0].size();
  std::vector<int64_t> sizes(count);  // of the common multiples: a proper divisor has a smaller one
  for (size_t i = 0; i < ranks_.size(); ++i) {
    int32_t rank = rank_of(i, move[i]);
    for (size_t j = 0; j < count; ++j) sizes[j] += std::max(rank, ranks_[i][j]);
    ranks_[i].push_back(rank);
  }
  std::vector<size_t> partners, left(count);
  std::iota(left.begin(), left.end(), 0);
  std::vector<std::pair<const int32_t*, int32_t>> excess;
  for (size_t least = std::min_element(sizes.begin(), sizes.end()) - sizes.begin(); !left.empty();) {
    poll_interrupt();
    bool is_coprime = true;
    excess.clear();
    for (const std::vector<int32_t>& ranks : ranks_) {
      if (ranks[least] > ranks[count]) excess.emplace_back(ranks.data(), ranks[least]);
      is_coprime = is_coprime && !(ranks[least] && ranks[count]);
    }
    if (!is_coprime) partners.push_back(least);
    size_t kept = 0;
    for (size_t j : left) {
      bool is_multiple = true;
      for (auto [ranks, rank] : excess) is_multiple &= ranks[j] >= rank;
      left[kept] = j;
      kept += !is_multiple;
    }
    left.resize(kept);
    if (kept)
      least = *std::min_element(left.begin(), left.end(), [&](size_t a, size_t b) { return sizes[a] < sizes[b]; });
  }
  return partners;
}

}  // namespace toric
