// A step between tables that store every cell.
//
// The values of x lead from a state to cells at equal distances. So its count is added at the first and subtracted
// past the last, and one running sum at that distance finishes all states at once: it divides by 1 - z^distance.
#include "recursion/table.h"
#include "recursion/threads.h"
#include "support/processor.h"

namespace toric::recursion {
namespace {

constexpr int64_t kWordsPerPoll = 1 << 14;
constexpr int64_t kShortestSegment = 4;

template <int kSign>
void add_words(uint64_t* __restrict to, const uint64_t* __restrict from, int64_t size) {
  for (int64_t k = 0; k < size; ++k) to[k] += kSign * from[k];
}

// The running sum at a distance, upwards or downwards by its sign, in the columns [first, last) of that distance.
void running_sum(uint64_t* words, int64_t size, int64_t distance, int64_t first, int64_t last) {
  int64_t gap = std::abs(distance), stretch = std::max(gap, kWordsPerPoll / gap * gap);
  for (int64_t begin = gap; begin < size; begin += stretch) {
    poll_interrupt();
    int64_t end = std::min(size, begin + stretch);
    vectorised([=] {
      if (gap < 8) {
        for (int64_t k = begin; distance > 0 && k < end; ++k) words[k] += words[k - gap];
        for (int64_t k = size - 1 - begin; distance < 0 && k >= size - end; --k) words[k] += words[k + gap];
        return;
      }
      for (int64_t row = begin; row + first < end; row += gap) {
        int64_t low = row + first, high = std::min(end, row + last);
        uint64_t* to = words + (distance > 0 ? low : size - high);
        add_words<1>(to, to - distance, high - low);
      }
    });
  }
}

// Adds the ends of the runs into the blocks [begin, end) of the next table. A block is all that the spectators span.
// The table is read by lines, and a line by segments, along which both ends move evenly.
class Scatter {
 public:
  Scatter(const Step& step, const Table& from, Table& to, int64_t block, int64_t begin, int64_t end);
  // The first coordinate runs over [first, last).
  void run(int64_t first, int64_t last);

 private:
  void line(const uint64_t* counts, uint64_t key, int64_t first, int64_t last);
  int64_t follow(int64_t x, int side, int64_t& length) const;
  template <int kSign>
  void add(const uint64_t* counts, int64_t length, int64_t place, int64_t stride);

  const Step& step_;
  const uint64_t* from_;
  uint64_t* to_;
  int64_t block_, begin_, end_;
  int leading_, count_ = 0;
  std::vector<uint64_t> key_;
  Forms constraints_;
  std::vector<int64_t> starts_, values_, along_, slopes_;  // of each constraint
};

Scatter::Scatter(const Step& step, const Table& from, Table& to, int64_t block, int64_t begin, int64_t end)
    : step_(step),
      from_(from.words.data()),
      to_(to.words.data()),
      block_(block),
      begin_(begin),
      end_(end),
      leading_(step.from.dimension() - step.spectators),
      key_(step.key_form(step.spectators)),
      constraints_(step.constraints.length()) {
  // Where the next table is one line, runs may leave by its far end. Without that constraint segments are long.
  std::vector<int64_t> far_end;
  if (step.kind == Step::kRun && step.to.dimension() - step.spectators == 1) {
    far_end.assign(key_.begin(), key_.end());
    if (far_end.back() > 0) {
      for (int64_t& entry : far_end) entry = -entry;
      far_end[0] += step.to.sizes[0] - 1;
    }
  }
  for (int k = 0; k < step.constraints.size(); ++k) {
    const int64_t* form = step.constraints[k];
    if (!far_end.empty() && std::equal(far_end.begin(), far_end.end(), form)) continue;
    constraints_.append(form);
    along_.push_back(leading_ ? form[leading_] : 0);
    slopes_.push_back(form[constraints_.length() - 1]);
  }
  count_ = constraints_.size();
  starts_.resize(count_), values_.resize(count_);
}

template <int kSign>
void Scatter::add(const uint64_t* counts, int64_t length, int64_t place, int64_t stride) {
  int64_t first = 0, last = length, final = place + (length - 1) * stride;
  if (std::max(place, final) < begin_ || std::min(place, final) >= end_) return;
  if (place < begin_) first = (begin_ - place + stride - 1) / stride;
  if (place >= end_) first = (place - end_) / -stride + 1;
  if (final >= end_) last = (end_ - 1 - place) / stride + 1;
  if (final < begin_) last = (place - begin_) / -stride + 1;
  if (stride == 1) {
    add_words<kSign>(to_ + (place + first) * block_, counts + first * block_, (last - first) * block_);
  } else if (block_ == 1) {
    for (int64_t k = first; k < last; ++k) to_[place + k * stride] += kSign * counts[k];
  } else {
    for (int64_t k = first; k < last; ++k) {
      add_words<kSign>(to_ + (place + k * stride) * block_, counts + k * block_, block_);
    }
  }
}

// The rate at which the lower end (side 1) or the upper end (side -1) moves on from x. Cuts the length down to where
// it keeps that rate.
int64_t Scatter::follow(int64_t x, int side, int64_t& length) const {
  int64_t rate = 0;
  auto keep = [&](int64_t room, Wide change) {
    if (room + change * (length - 1) < 0) length = -change > room ? 1 : room / int64_t(-change) + 1;
  };
  int active = 0;
  while (active < count_ && values_[active] + slopes_[active] * (x - side) >= 0) ++active;
  if (active < count_) {
    int64_t slope = slopes_[active], along = along_[active];
    if (std::abs(slope) == 1 || along % slope == 0) {
      rate = std::abs(slope) == 1 ? -along * slope : -along / slope;
      keep(x, rate), keep(step_.most - x, -rate);
    } else {
      keep(-1 - values_[active] - slope * (x - side), -along);
    }
  }
  for (int k = 0; k < count_; ++k) keep(values_[k] + slopes_[k] * x, along_[k] + Wide(slopes_[k]) * rate);
  return rate;
}

void Scatter::line(const uint64_t* counts, uint64_t key, int64_t first, int64_t last) {
  uint64_t distance = key_.back(), along = leading_ ? key_[leading_] : 0;
  for (int64_t t = first, length; t < last; t += length) {
    length = 1;
    const uint64_t* here = counts + t * block_;
    if (std::all_of(here, here + block_, [](uint64_t word) { return !word; })) continue;
    for (int k = 0; k < count_; ++k) values_[k] = starts_[k] + along_[k] * t;
    int64_t low = 0, high = step_.most, low_rate = 0, high_rate = 0;
    if (!allowed_values(values_.data(), slopes_.data(), count_, low, high)) continue;
    uint64_t place = key + along * t;
    if (step_.kind == Step::kIdle) {
      if (int64_t(place) < begin_ || int64_t(place) >= end_) continue;
      for (int64_t k = 0; k < block_; ++k) to_[place * block_ + k] += here[k] * (high - low + 1);
      continue;
    }
    if (last - t >= kShortestSegment) {
      length = last - t;
      low_rate = follow(low, 1, length);
      if (step_.kind == Step::kRun) high_rate = follow(high, -1, length);
    }
    add<1>(here, length, place + distance * low, along + distance * low_rate);
    if (step_.kind == Step::kRun) add<-1>(here, length, place + distance * (high + 1), along + distance * high_rate);
  }
}

void Scatter::run(int64_t first, int64_t last) {
  const std::vector<int64_t>& sizes = step_.from.sizes;
  int outer = std::max(0, leading_ - 1);
  int64_t length = leading_ ? sizes[outer] : 1, lines = 1;
  for (int k = 1; k < outer; ++k) lines *= sizes[k];
  std::vector<int64_t> state(outer);
  uint64_t key = key_[0];
  auto move = [&](int k, int64_t by) {
    state[k] += by, key += key_[k + 1] * by;
    for (int c = 0; c < count_; ++c) starts_[c] += constraints_[c][k + 1] * by;
  };
  for (int c = 0; c < count_; ++c) starts_[c] = constraints_[c][0];
  if (!outer) {
    for (int64_t t = first, stretch = kWordsPerPoll / block_ + 1; t < last; t += stretch) {
      poll_interrupt();
      vectorised([&] { line(from_, key, t, std::min(last, t + stretch)); });
    }
    return;
  }
  move(0, first);
  for (int64_t number = first * lines, stretch = kWordsPerPoll / (length * block_) + 1; number < last * lines;) {
    poll_interrupt();
    vectorised([&] {
      for (int64_t end = std::min(last * lines, number + stretch); number < end; ++number) {
        line(from_ + number * length * block_, key, 0, length);
        int k = outer - 1;
        for (; k > 0 && state[k] + 1 == sizes[k]; --k) move(k, -state[k]);
        move(k, 1);
      }
    });
  }
}

// Whether the first coordinate passes through, so that each of its values is a table of its own.
bool keeps_first_coordinate(const Step& step) {
  if (std::min(step.from.dimension(), step.to.dimension()) <= step.spectators) return false;
  const int64_t* form = step.coordinates[0];
  int length = step.coordinates.length();
  return form[1] == 1 && std::count(form, form + length, 0) == length - 1 && step.from.sizes[0] == step.to.sizes[0];
}

}  // namespace

void dense_step(const Step& step, const Table& from, Table& to, int threads) {
  int64_t block = from.width, size = step.to.cells * from.width;
  for (int k = 1; k <= step.spectators; ++k) block *= step.to.sizes[step.to.dimension() - k];
  int64_t blocks = size / block, values = step.from.dimension() > step.spectators ? step.from.sizes[0] : 1;
  int64_t distance = step.kind == Step::kRun ? int64_t(step.key_form(step.spectators).back()) * block : 0;
  to.is_dense = true, to.width = from.width;
  to.words.resize(size);
  uint64_t* words = to.words.data();
  std::atomic<uint64_t> used_bits{0};

  if (keeps_first_coordinate(step)) {
    // Each slab is finished while it is in the cache.
    int64_t slab = blocks / values, stretch = kWordsPerPoll / (slab * block) + 1;
    std::atomic<int64_t> next{0};
    in_parts(threads, [&](int) {
      for (int64_t first; (first = next.fetch_add(stretch)) < values;) {
        int64_t last = std::min(values, first + stretch), length = (last - first) * slab * block;
        uint64_t* part = words + first * slab * block;
        std::fill_n(part, length, 0);
        Scatter(step, from, to, block, first * slab, last * slab).run(first, last);
        if (distance) running_sum(part, length, distance, 0, std::abs(distance));
        used_bits |= union_of(part, length);
      }
    });
  } else {
    in_parts(threads, [&](int part) {
      int64_t begin = part_start(blocks, part, threads), end = part_start(blocks, part + 1, threads);
      std::fill(words + begin * block, words + end * block, 0);
      if (begin < end) Scatter(step, from, to, block, begin, end).run(0, values);
    });
    // Threads that shared short stretches would wait for each other's caches.
    constexpr int64_t kLeastColumns = 512;
    int64_t gap = std::abs(distance);
    int parts = int(std::clamp<int64_t>(gap / kLeastColumns, 1, threads));
    in_parts(parts, [&](int part) {
      if (gap) running_sum(words, size, distance, part_start(gap, part, parts), part_start(gap, part + 1, parts));
    });
    in_parts(threads, [&](int part) {
      int64_t begin = part_start(size, part, threads);
      used_bits |= union_of(words + begin, part_start(size, part + 1, threads) - begin);
    });
  }
  to.used_bits = used_bits;
}

}  // namespace toric::recursion
