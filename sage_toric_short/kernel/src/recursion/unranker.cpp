#include "recursion/unranker.h"

#include <cmath>

#include "recursion/links.h"
#include "recursion/order.h"
#include "support/interrupt.h"

namespace toric::recursion {
namespace {

constexpr double kPerState = 5e-8;  // nominal seconds
constexpr double kSearchShare = 0.05;
constexpr size_t kPollMask = 1023;

// In states whose counts fit a word. A longer count takes the room of several.
double weight(const Plan& plan) {
  double words = plan.steps.empty() ? 1 : plan.steps.back().words;
  return plan.states() * (words > 2 ? 1.5 + words / 8 : 1);
}

}  // namespace

PointMap::PointMap(const Presolved& presolved, const Matrix& coordinates)
    : origin_(coordinates.column(0)), columns_(presolved.images.size()) {
  for (int i = 0; i < coordinates.rows(); ++i) {
    for (size_t j = 0; j < presolved.images.size(); ++j) {
      const Integer& entry = coordinates[i][j + 1];
      if (!entry) continue;
      const Image& image = presolved.images[j];
      origin_[i].add_product(entry, image.offset);
      if (image.factor) columns_[image.variable].push_back({i, entry * image.factor});
    }
  }
}

Vector PointMap::operator()(const Vector& values) const {
  Vector point = origin_;
  for (size_t j = 0; j < values.size(); ++j) {
    if (!values[j]) continue;
    for (const auto& [i, coefficient] : columns_[j]) point[i].add_product(coefficient, values[j]);
  }
  return point;
}

std::optional<Unranker> Unranker::of(System system, const Matrix& coordinates, double most_states) {
  if (!find_bounds(system, Bounds::kPropagated) && !find_bounds(system, Bounds::kProgrammed)) return std::nullopt;
  Presolved state = presolved(std::move(system));
  auto model = Model::of(state);
  if (!model) return std::nullopt;
  auto cost = [](const Plan& plan) { return kPerState * weight(plan); };
  auto found = find_order(*model, cost, kSearchShare * kPerState * most_states);
  if (!found || weight(found->plan) > std::min<double>(most_states, INT32_MAX)) return std::nullopt;
  return Unranker(state, found->plan, coordinates);
}

Unranker::Unranker(const Presolved& presolved, const Plan& plan, const Matrix& coordinates)
    : dimension_(presolved.system.dimension()), map_(presolved, coordinates) {
  std::vector<uint64_t> keys{0};
  std::vector<std::vector<int64_t>> lengths;
  std::vector<Arc> arcs;
  Bundle bundle;
  for (const Step& step : plan.steps) {
    arcs.resize(keys.size());
    find_arcs(step, keys.data(), keys.size(), arcs.data());
    bundle.assign(step, arcs.data(), arcs.size(), 0, 1);
    levels_.push_back({step.variable, step.kind == Step::kRun, std::vector<Node>(keys.size()), {}});
    lengths.emplace_back(keys.size());
    for (auto [source, first] : bundle.links) {
      levels_.back().nodes[source] = {arcs[source].least, first};
      lengths.back()[source] = arcs[source].length;
    }
    std::swap(keys, bundle.keys);
  }

  Vector before(keys.size() + 1);
  if (!keys.empty() && !plan.empty) before[1] = 1;
  for (; !lengths.empty(); lengths.pop_back()) {
    Level& level = levels_[lengths.size() - 1];
    level.before = std::exchange(before, Vector(level.nodes.size() + 1));
    for (size_t k = 0; k < level.nodes.size(); ++k) {
      if (!(k & kPollMask)) poll_interrupt();
      int64_t length = lengths.back()[k];
      const Integer* next = &level.before[level.nodes[k].first];
      before[k + 1] =
          level.is_run || !length ? before[k] + (next[length] - next[0]) : before[k] + (next[1] - next[0]) * length;
    }
  }
  for (int j : presolved.free_variables()) free_.emplace_back(j, presolved.most(j) + 1);
  size_ = before.back() * presolved.free_choices();
}

Vector Unranker::point(Integer rank) const {
  Vector values(dimension_);
  for (auto free = free_.rbegin(); free != free_.rend(); ++free) {
    Integer quotient = floor_divide(rank, free->second);
    values[free->first] = rank - quotient * free->second;
    rank = std::move(quotient);
  }
  size_t state = 0;
  for (const Level& level : levels_) {
    auto [least, first] = level.nodes[state];
    const Integer *next = &level.before[first], *end = level.before.data() + level.before.size();
    if (level.is_run) {
      // The run's length is not kept, so the search doubles its stride until it has passed the rank.
      rank += next[0];
      int64_t stride = 1;
      while (stride < end - next && next[stride] <= rank) stride *= 2;
      int64_t offset =
          std::upper_bound(next + stride / 2, next + std::min<int64_t>(stride, end - next), rank) - next - 1;
      rank -= next[offset];
      values[level.variable] = least + offset;
      state = first + offset;
    } else {
      Integer ways = next[1] - next[0], offset = rank < ways ? 0 : floor_divide(rank, ways);
      rank -= offset * ways;
      values[level.variable] = offset + least;
      state = first;
    }
  }
  return map_(values);
}

}  // namespace toric::recursion
