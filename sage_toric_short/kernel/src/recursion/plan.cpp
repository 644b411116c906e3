#include "recursion/plan.h"

#include <cmath>

#include "recursion/growth.h"
#include "recursion/open_rows.h"
#include "support/interrupt.h"

namespace toric::recursion {
namespace {

constexpr int kDigitBits = 40, kLeastDigitBits = 4;

}  // namespace

std::optional<Plan> Plan::of(const Model& model, const std::vector<int>& order) {
  Plan plan;
  plan.digit_bits = kDigitBits;
  plan.steps.reserve(model.variables.size());
  try {
    OpenRows rows(model);
    Growth growth(model);
    for (int variable : order) {
      poll_interrupt();
      if (model.columns[variable].empty()) continue;
      growth.bound(plan.steps.emplace_back(rows.place(variable)), rows.plain_variables());
      plan.digit_bits = std::min(plan.digit_bits, 62 - plan.steps.back().gain_bits);
    }
  } catch (const TooLarge&) {
    return std::nullopt;
  } catch (const NoPoint&) {
    return Plan{{}, kDigitBits, true};
  }
  if (plan.digit_bits < kLeastDigitBits) return std::nullopt;
  for (Step& step : plan.steps) {
    step.words = step.words + step.gain_bits < 63 ? 1 : std::floor(step.words / plan.digit_bits) + 1;
  }
  return plan;
}

double Plan::seconds(double memory, size_t first) const {
  double total = 0;
  for (size_t k = first; k < steps.size(); ++k) {
    const Step& step = steps[k];
    double words = step.words;
    total += std::min(step.dense_bytes(words) <= memory ? step.dense_seconds(words) : INFINITY,
                      step.sparse_bytes(words) <= memory ? step.sparse_seconds(step.from.states, words) : INFINITY);
  }
  return total;
}

double Plan::states() const {
  double total = 0;
  for (const Step& step : steps) total += step.to.states;
  return total;
}

uint64_t Plan::fingerprint(size_t done) const {
  uint64_t hash = digit_bits;
  auto mix = [&](uint64_t word) { hash = (hash ^ hash >> 29) * 0x9e3779b97f4a7c15 + word; };
  for (const Step& step : steps) {
    mix(step.variable), mix(step.most), mix(done);
    for (int64_t size : step.to.sizes) mix(size);
    for (const Forms* forms : {&step.constraints, &step.coordinates}) {
      for (int k = 0; k < forms->size(); ++k) std::for_each_n((*forms)[k], forms->length(), mix);
    }
  }
  return hash >> 2;
}

}  // namespace toric::recursion
