#include "toric/staircase.h"

#include "support/interrupt.h"

namespace toric {
namespace {

using Heads = std::vector<const Vector*>;

// Among so few heads, dropping those that others hide costs less than the boxes that they would make.
constexpr size_t kFewHeads = 200;

struct Part {
  Vector low, high;
  Heads heads;
};

bool hides(const Vector& head, const Vector& other, const Vector& low) {
  for (size_t k = 0; k < low.size(); ++k) {
    if (head[k] > low[k] && head[k] > other[k]) return false;
  }
  return true;
}

// A head that exceeds the lowest corner in one variable only is a wall. False if the ideal holds the whole part.
bool shrink(Part& part) {
  auto& [low, high, heads] = part;
  for (const Vector* head : heads) {
    size_t above = 0, last = 0;
    for (size_t k = 0; k < low.size(); ++k) {
      if ((*head)[k] > low[k]) ++above, last = k;
    }
    if (!above) return false;
    if (above == 1 && (high[last].sign() < 0 || (*head)[last] <= high[last])) high[last] = (*head)[last] - 1;
  }
  Heads kept;
  for (const Vector* head : heads) {
    bool matters = true;
    for (size_t k = 0; k < low.size() && matters; ++k) matters = high[k].sign() < 0 || (*head)[k] <= high[k];
    if (matters) kept.push_back(head);
  }
  for (size_t i = kept.size() <= kFewHeads ? kept.size() : 0; i--;) {
    auto hides_it = [&](const Vector*& other) { return &other != &kept[i] && hides(*other, *kept[i], part.low); };
    if (std::any_of(kept.begin(), kept.end(), hides_it)) kept.erase(kept.begin() + i);
  }
  heads = std::move(kept);
  return true;
}

}  // namespace

void for_standard_boxes(const std::vector<Vector>& heads, int variables, const BoxVisitor& visit) {
  std::vector<Part> pending{{Vector(variables), Vector(variables, -1), {}}};
  for (const Vector& head : heads) pending[0].heads.push_back(&head);
  while (!pending.empty()) {
    poll_interrupt();
    Part part = std::move(pending.back());
    pending.pop_back();
    if (!shrink(part)) continue;
    if (part.heads.empty()) {
      visit(part.low, part.high);
      continue;
    }
    // Halve at the median of the commonest variable.
    int variable = 0;
    std::vector<const Integer*> powers;
    for (int k = 0; k < variables; ++k) {
      std::vector<const Integer*> own;
      for (const Vector* head : part.heads) {
        if ((*head)[k] > part.low[k]) own.push_back(&(*head)[k]);
      }
      if (own.size() > powers.size()) variable = k, powers = std::move(own);
    }
    auto median = powers.begin() + powers.size() / 2;
    std::nth_element(powers.begin(), median, powers.end(), [](auto* a, auto* b) { return *a < *b; });
    pending.push_back(part);
    pending.back().low[variable] = **median;
    part.high[variable] = **median - 1;
    pending.push_back(std::move(part));
  }
}

std::pair<Integer, Integer> standard_degrees(const std::vector<Vector>& heads, const Vector& weights) {
  Integer largest, doubled_total;
  for_standard_boxes(heads, int(weights.size()), [&](const Vector& low, const Vector& high) {
    Integer top = dot(weights, high), size = 1;
    for (size_t k = 0; k < low.size(); ++k) size *= high[k] - low[k] + 1;
    doubled_total.add_product(dot(weights, low) + top, size);
    if (top > largest) largest = std::move(top);
  });
  return {std::move(largest), floor_divide(doubled_total, 2)};
}

}  // namespace toric
