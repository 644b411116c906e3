#include "recursion/table.h"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <stdexcept>

#include "recursion/threads.h"
#include "support/processor.h"

namespace toric::recursion {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "tables are stored as they lie in memory");

constexpr size_t kHeaderWords = 3, kPollMask = 1023;
constexpr double kShareOfMemory = 0.25;

int bit_length(uint64_t word) { return word ? 64 - __builtin_clzll(word) : 0; }

// Writes counts with their carries made, in a width that holds them.
void carry(const uint64_t* from, int width, uint64_t* to, int new_width, size_t size, int digit_bits) {
  uint64_t mask = (uint64_t(1) << digit_bits) - 1;
  for (size_t k = 0; k < size; ++k, from += width, to += new_width) {
    if (!(k & kPollMask)) poll_interrupt();
    uint64_t carried = 0;
    for (int d = 0; d < new_width; ++d) {
      uint64_t word = d < width ? from[d] : 0, sum = (word & mask) + carried;
      to[d] = sum & mask;
      carried = (word >> digit_bits) + (sum >> digit_bits);
    }
  }
}

double find_table_memory() {
  double bytes = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
  for (auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit;
    if (!getrlimit(resource, &limit) && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, double(limit.rlim_cur));
  }
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double limit; std::ifstream(path) >> limit) bytes = std::min(bytes, limit);
  }
  return kShareOfMemory * bytes;
}

}  // namespace

void Words::resize(size_t size) {
  if (size > capacity_) {
    // Unlike a new block, this keeps the pages that are already there.
    void* larger = std::realloc(data(), 8 * size);
    if (!larger) throw std::bad_alloc();
    data_.release();
    data_.reset(static_cast<uint64_t*>(larger));
    capacity_ = size;
  }
  size_ = size;
}

uint64_t union_of(const uint64_t* words, size_t size) {
  return vectorised([=] {
    uint64_t all = 0;
    for (size_t k = 0; k < size; ++k) all |= words[k];
    return all;
  });
}

Table Table::at_start() {
  Table table;
  table.words.resize(1);
  table.used_bits = table.words.data()[0] = 1;
  return table;
}

double Table::states() const {
  constexpr size_t kSamples = 128;
  if (!is_dense || size() <= kSamples) return double(size());
  size_t found = 1;
  for (uint64_t k = 1; k < kSamples; ++k)
    found += !is_zero(size_t(UnsignedWide(k * 0x9e3779b97f4a7c15) * size() >> 64));
  return double(size()) * double(found) / kSamples;
}

Integer Table::total(int digit_bits) const {
  Integer sum, base = power_of_two(digit_bits);
  for (int d = width; d-- > 0;) {
    sum *= base;
    for (size_t k = 0; k < size(); ++k) sum += Integer::from_wide(count(k)[d]);
  }
  return sum;
}

void Table::make_room(int gain_bits, int digit_bits, Words& spare, int parts) {
  if (bit_length(used_bits) + gain_bits <= 64) return;
  size_t cells = size();
  int bits = 0, used = bit_length(used_bits);
  for (int d = width - 1; d >= 0 && d * digit_bits + used > bits; --d) {
    uint64_t digits = 0;
    for (size_t k = 0; k < cells; ++k) digits |= count(k)[d];
    if (digits) bits = std::max(bits, d * digit_bits + bit_length(digits));
  }
  // Each digit, in its place, is below 2^bits. Their sum has a few bits more.
  int new_width = (bits + bit_length(width) - 1) / digit_bits + 1;
  spare.resize(cells * new_width);
  in_parts(parts, [&](int part) {
    size_t begin = part_start(cells, part, parts), end = part_start(cells, part + 1, parts);
    carry(count(begin), width, spare.data() + begin * new_width, new_width, end - begin, digit_bits);
  });
  std::swap(words, spare);
  width = new_width;
  used_bits = (uint64_t(1) << digit_bits) - 1;
}

void Table::make_dense(int64_t cells, Words& spare) {
  if (is_dense) return;
  spare.resize(size_t(cells) * width);
  std::fill_n(spare.data(), spare.size(), 0);
  for (size_t k = 0; k < keys.size(); ++k) std::copy_n(count(k), width, spare.data() + keys[k] * width);
  std::swap(words, spare);
  keys = std::vector<uint64_t>();
  is_dense = true;
}

void Table::make_sparse() {
  if (!is_dense) return;
  keys.clear();
  for (size_t k = 0, end = size(); k < end; ++k) {
    if (is_zero(k)) continue;
    for (int d = 0; d < width; ++d) words.data()[keys.size() * width + d] = count(k)[d];
    keys.push_back(k);
  }
  words.resize(keys.size() * width);
  is_dense = false;
}

std::string Table::to_bytes() const {
  std::string bytes;
  bytes.reserve(8 * (kHeaderWords + keys.size() + words.size()));
  auto write = [&](const uint64_t* data, size_t size) {
    if (size) bytes.append(reinterpret_cast<const char*>(data), 8 * size);
  };
  uint64_t header[kHeaderWords] = {is_dense, uint64_t(width), size()};
  write(header, kHeaderWords);
  write(keys.data(), is_dense ? 0 : keys.size());
  write(words.data(), words.size());
  return bytes;
}

Table Table::from_bytes(const std::string& bytes, const Layer& layer) {
  auto check = [](bool condition) {
    if (!condition) throw std::invalid_argument("malformed table");
  };
  const char* next = bytes.data();
  auto read = [&](uint64_t* data, size_t size) {
    if (size) std::memcpy(data, std::exchange(next, next + 8 * size), 8 * size);
  };
  uint64_t header[kHeaderWords];
  check(bytes.size() >= sizeof header);
  read(header, kHeaderWords);
  auto [is_dense, width, size] = header;
  check(is_dense <= 1 && width >= 1 && width < 1 << 24);
  check(is_dense ? size == uint64_t(layer.cells) : size <= uint64_t(layer.cells));
  check(8 * (kHeaderWords + UnsignedWide(size) * (width + !is_dense)) == bytes.size());
  Table table;
  table.is_dense = is_dense, table.width = int(width);
  table.keys.resize(is_dense ? 0 : size);
  table.words.resize(size * width);
  read(table.keys.data(), table.keys.size());
  read(table.words.data(), table.words.size());
  check(std::all_of(table.keys.begin(), table.keys.end(), [&](uint64_t key) { return key < uint64_t(layer.cells); }));
  table.used_bits = union_of(table.words.data(), table.words.size());
  return table;
}

Sweep::Choice Sweep::choose() const {
  const Step& step = plan_.steps[done];
  double dense = step.dense_seconds(table.width), sparse = step.sparse_seconds(table.states(), table.width);
  bool dense_fits = step.dense_bytes(step.words) <= memory_, sparse_fits = step.sparse_bytes(step.words) <= memory_;
  // A change of form costs a pass of its own.
  bool is_dense = dense_fits && (!sparse_fits || dense < sparse * (table.is_dense ? 1.5 : 0.7));
  return {is_dense, is_dense ? dense : sparse};
}

void Sweep::take_step(bool is_dense, int parts) {
  const Step& step = plan_.steps[done];
  table.make_room(step.gain_bits, plan_.digit_bits, spare_.words, parts);
  // Only one form's storage is counted in the plan's memory.
  if (is_dense && !table.is_dense) links_ = {}, spare_.keys = std::vector<uint64_t>();
  is_dense ? table.make_dense(step.from.cells, spare_.words) : table.make_sparse();
  is_dense ? dense_step(step, table, spare_, parts) : sparse_step(step, table, spare_, parts, links_);
  std::swap(table, spare_);
  ++done;
}

double table_memory() {
  static const double bytes = find_table_memory();
  return bytes;
}

}  // namespace toric::recursion
