#include "recursion/links.h"

#include "support/interrupt.h"

namespace toric::recursion {
namespace {

constexpr size_t kPollMask = 1023, kLookAhead = 8;

uint64_t mixed(uint64_t key) {
  key *= 0x9e3779b97f4a7c15;
  return (key ^ key >> 32) * 0xd6e8feb86659fd93;
}

struct Slope {
  int form, coordinate;
  int64_t value;
};

}  // namespace

void find_arcs(const Step& step, const uint64_t* keys, size_t size, Arc* arcs) {
  int dimension = step.from.dimension(), count = step.constraints.size(), x = dimension + 1;
  std::vector<uint64_t> key_form = step.key_form(), reciprocals;
  for (int64_t length : step.from.sizes) reciprocals.push_back(UINT64_MAX / length + 1);
  bool has_short_keys = step.from.cells <= UINT32_MAX;

  // The last form is a coordinate that moves with x. It tells the place on the line.
  Forms forms = step.constraints;
  int moving = 0;
  if (step.kind == Step::kRun) {
    while (!step.coordinates[moving][x]) ++moving;
    forms.append(step.coordinates[moving]);
  }
  std::vector<Slope> terms;
  std::vector<int64_t> slopes, values(forms.size()), state(dimension);
  for (int k = 0; k < forms.size(); ++k) {
    slopes.push_back(forms[k][x]);
    for (int c = 0; c < dimension; ++c) {
      if (forms[k][c + 1]) terms.push_back({k, c, forms[k][c + 1]});
    }
  }

  for (size_t n = 0; n < size; ++n) {
    if (!(n & kPollMask)) poll_interrupt();
    uint64_t rest = keys[n], key = key_form[0];
    for (int c = dimension; c-- > 0;) {
      uint64_t length = step.from.sizes[c];
      uint64_t quotient = !c ? 0 : has_short_keys ? uint64_t(UnsignedWide(rest) * reciprocals[c] >> 64) : rest / length;
      state[c] = rest - quotient * length;
      key += key_form[c + 1] * state[c];
      rest = quotient;
    }
    for (int k = 0; k < forms.size(); ++k) values[k] = forms[k][0];
    for (const Slope& term : terms) values[term.form] += term.value * state[term.coordinate];
    int64_t low = 0, high = step.most, place = 0;
    if (!allowed_values(values.data(), slopes.data(), count, low, high)) {
      arcs[n] = {};
      continue;
    }
    if (step.kind == Step::kRun) {
      int64_t slope = slopes[count], coordinate = values[count] + slope * low;
      place = std::abs(slope) == 1 ? coordinate * slope : coordinate / slope;
    }
    arcs[n] = {low, high - low + 1, key + key_form[x] * (low - place), place};
  }
}

void Bundle::assign(const Step& step, const Arc* arcs, size_t size, int part, int parts) {
  auto end_of = [&](const Arc& arc) { return arc.place + (step.kind == Step::kRun ? arc.length : 1); };
  double reached = 0;
  links.clear(), keys.clear(), stretches_.clear();
  for (size_t n = 0; n < size; ++n) {
    if (!arcs[n].length || (parts > 1 && int((mixed(arcs[n].line) >> 8 & 0xffff) * parts >> 16) != part)) continue;
    links.push_back({uint32_t(n), 0});
    reached += double(end_of(arcs[n]) - arcs[n].place);
  }

  // Until the stretches are laid out, a link holds the number of its own.
  int bits = 2;
  while (size_t(2) << bits < 3 * links.size()) ++bits;
  slots_.assign(size_t(1) << bits, 0);
  for (size_t k = 0; k < links.size(); ++k) {
    if (!(k & kPollMask)) poll_interrupt();
    if (k + kLookAhead < links.size()) {
      __builtin_prefetch(&slots_[mixed(arcs[links[k + kLookAhead].source].line) >> (64 - bits)]);
    }
    const Arc& arc = arcs[links[k].source];
    size_t slot = mixed(arc.line) >> (64 - bits);
    while (slots_[slot] && stretches_[slots_[slot] - 1].line != arc.line) slot = (slot + 1) & (slots_.size() - 1);
    if (!slots_[slot]) {
      stretches_.push_back({arc.line, arc.place, arc.place});
      slots_[slot] = uint32_t(stretches_.size());
    }
    Stretch& stretch = stretches_[links[k].first = slots_[slot] - 1];
    stretch.begin = std::min(stretch.begin, arc.place), stretch.end = std::max(stretch.end, end_of(arc));
  }

  double spanned = 0;
  for (const Stretch& stretch : stretches_) spanned += double(stretch.end - stretch.begin);
  if (spanned > reached) {
    // The gaps are wide: cut the lines at every one.
    std::sort(links.begin(), links.end(), [&](Link a, Link b) {
      return std::pair(a.first, arcs[a.source].place) < std::pair(b.first, arcs[b.source].place);
    });
    stretches_.clear();
    for (Link& link : links) {
      const Arc& arc = arcs[link.source];
      if (stretches_.empty() || stretches_.back().line != arc.line || stretches_.back().end < arc.place) {
        stretches_.push_back({arc.line, arc.place, arc.place});
      }
      stretches_.back().end = std::max(stretches_.back().end, end_of(arc));
      link.first = uint32_t(stretches_.size() - 1);
    }
  }

  uint64_t distance = step.key_form().back();
  for (Stretch& stretch : stretches_) {
    int64_t origin = int64_t(keys.size()) - stretch.begin;
    for (int64_t place = stretch.begin; place < stretch.end; ++place) keys.push_back(stretch.line + distance * place);
    stretch.begin = origin;
  }
  for (Link& link : links) link.first = uint32_t(stretches_[link.first].begin + arcs[link.source].place);
}

}  // namespace toric::recursion
