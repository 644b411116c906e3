#include "triangulation/parallelepiped.h"

#include <numeric>

#include "support/processor.h"

namespace toric {
namespace {

constexpr int kLanes = 8;
constexpr int kBlockEntries = 6000;  // they stay in the first cache

}  // namespace

int32_t Parallelepiped::degree_of(const int32_t* entries, int64_t sum) const {
  for (int j = 0; j < size_; ++j) sum += int64_t(entries[j]) * degrees_[j];
  return int32_t(sum / index_);
}

void Parallelepiped::add_multiple(int32_t* target, int64_t times, const int32_t* source) const {
  const uint32_t index = index_;
  if (index >> 15) {
    for (int j = 0; j < size_; ++j) target[j] = int32_t((target[j] + times * source[j]) % index);
    return;
  }
  for (int j = 0, size = size_; j < size; ++j) {
    uint32_t sum = target[j] + uint32_t(times) * source[j], rest = sum - uint32_t(sum * reciprocal_ >> 32) * index;
    target[j] = int32_t(std::min(rest, rest - index));
  }
}

// The adjugate's rows generate the group. They are brought to echelon form, until the orders multiply to the index:
// mostly that takes one column of two or three rows.
void Parallelepiped::find_steps(const Simplex& simplex) {
  orders_.clear();
  entries_.clear();
  rows_.resize(size_t(size_) * size_);
  auto row = [&](int k) { return &rows_[size_t(k) * size_]; };
  for (int32_t j = 0, missing = index_, rows_read = 0; missing > 1; ++j) {
    int pivot = -1;
    int32_t order = 1;
    for (int k = 0; k < size_ && order < missing; ++k) {
      for (int i = 0; i < size_ && k == rows_read; ++i) {
        Integer entry = simplex.adjugate(k, order_[i]);
        bool is_near = entry.is_small() && std::abs(entry.small()) < index_;  // a division costs more than the rest
        row(k)[i] = int32_t(is_near ? entry.small() + (entry.small() < 0) * index_ : entry.residue(index_));
      }
      rows_read += k == rows_read;
      if (!row(k)[j]) continue;
      if (pivot < 0) pivot = k;
      for (int other = k; other != pivot && row(other)[j];) {
        if (int32_t times = row(other)[j] / row(pivot)[j]) add_multiple(row(other), index_ - times, row(pivot));
        if (row(other)[j]) std::swap(pivot, other);
      }
      if (pivot == k || row(pivot)[j] % (index_ / order)) order = index_ / std::gcd(index_, row(pivot)[j]);
    }
    if (pivot < 0) continue;
    entries_.insert(entries_.end(), row(pivot), row(pivot) + size_);
    orders_.push_back(order);
    if ((missing /= order) > 1) add_multiple(row(pivot), order - 1, row(pivot));
  }
}

void Parallelepiped::assign(const Simplex& simplex) {
  size_ = simplex.size();
  index_ = int32_t(simplex.index().small());
  order_.resize(size_);
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(), [&](int a, int b) { return simplex.point(a) < simplex.point(b); });
  degrees_.resize(size_);
  corner_.resize(size_);
  open_degrees_ = 0;
  for (int j = 0; j < size_; ++j) {
    bool is_open = simplex.is_open(order_[j]);
    degrees_[j] = int32_t(simplex.generator(order_[j])[0].small());
    corner_[j] = is_open ? index_ - 1 : 0;
    open_degrees_ += is_open ? degrees_[j] : 0;
  }
  reciprocal_ = (uint64_t(1) << 32) / uint32_t(index_);
  find_steps(simplex);
  tabulate_block();
}

// Adds a point of the group to some of the block. It may write up to kLanes - 1 points too many.
void Parallelepiped::translate(int first, int count, const int32_t* shift, int32_t* entries, int32_t* degrees) const {
  const int32_t index = index_, *weights = degrees_.data();
  const int size = size_, stride = stride_;
  int32_t least = degree_of(shift);
  for (int j = 0; j < size; ++j) least -= weights[j];
  using Lanes = int32_t __attribute__((vector_size(4 * kLanes), aligned(4), may_alias));
  auto run = [&](auto keeps_entries) {
    for (int i = 0; i < count; i += kLanes) {
      const int32_t* from = &block_entries_[first + i];
      Lanes degree = *reinterpret_cast<const Lanes*>(&block_degrees_[first + i]) + least;
      for (int j = 0; j < size; ++j) {
        Lanes sum = *reinterpret_cast<const Lanes*>(from + j * stride) + (shift[j] - index), no_carry = sum >> 31;
        if (keeps_entries) *reinterpret_cast<Lanes*>(entries + i + j * stride) = sum + (no_carry & index);
        degree += no_carry & weights[j];
      }
      *reinterpret_cast<Lanes*>(degrees + i) = degree;
    }
  };
  vectorised([&] { entries ? run(std::true_type()) : run(std::false_type()); });
}

void Parallelepiped::tabulate_block() {
  int most = std::max(kLanes, kBlockEntries / size_);
  stride_ = std::min(most, index_) + kLanes;
  // The lanes past the end are computed too, so they must hold a point that cannot overflow.
  block_entries_.assign(size_t(stride_) * size_, 0);
  block_degrees_.assign(stride_, 0);
  moved_degrees_.resize(stride_);
  for (int j = 0; j < size_; ++j) block_entries_[j * stride_] = corner_[j];
  block_degrees_[0] = degree_of(corner_.data(), open_degrees_);
  block_ = whole_ = 1;
  for (whole_steps_ = 0; whole_steps_ < orders_.size(); ++whole_steps_, whole_ = block_) {
    int32_t order = orders_[whole_steps_], length = whole_ * std::min(order, most / whole_);
    shift_.assign(step(whole_steps_), step(whole_steps_ + 1));
    for (int count; (count = std::min(block_, length - block_)) > 0; block_ += count) {
      if (block_ > whole_) add_multiple(shift_.data(), 1, shift_.data());
      translate(0, count, shift_.data(), &block_entries_[block_], &block_degrees_[block_]);
    }
    if (length / whole_ < order) break;
  }
}

void Parallelepiped::count_by_degree(int64_t begin, int64_t end, uint64_t* counts) {
  for (int length; begin < end; begin += length) {
    const int32_t* degrees = block_degrees_.data() + begin;
    length = int(std::min<int64_t>(end, block_) - begin);
    if (length <= 0) {
      int32_t first = int32_t(begin) % whole_, number = int32_t(begin) / whole_, order = orders_[whole_steps_];
      length = int(std::min<int64_t>({end - begin, block_ - first, int64_t(order - number % order) * whole_ - first}));
      shift_.assign(size_, 0);
      for (size_t s = whole_steps_; number; number /= orders_[s++]) {
        if (int32_t times = number % orders_[s]) add_multiple(shift_.data(), times, step(s));
      }
      translate(first, length, shift_.data(), nullptr, moved_degrees_.data());
      degrees = moved_degrees_.data();
    }
    for (int i = 0; i < length; ++i) ++counts[degrees[i]];
  }
}

}  // namespace toric
