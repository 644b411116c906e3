// The number of ways to reach each state of a layer.
//
// A count is a few digits, each in a word with room to spare. A step only adds counts, so it treats the digits as
// separate numbers, in vector instructions and without a carry. Carries are made when the room runs short.
#pragma once

#include <memory>
#include <string>

#include "recursion/links.h"

namespace toric::recursion {

// Storage that is not initialised, and is kept from step to step: fresh pages cost more than a pass over them.
class Words {
 public:
  void resize(size_t size);
  size_t size() const { return size_; }
  uint64_t* data() { return data_.get(); }
  const uint64_t* data() const { return data_.get(); }

 private:
  struct Free {
    void operator()(uint64_t* data) const { std::free(data); }
  };
  std::unique_ptr<uint64_t, Free> data_;
  size_t size_ = 0, capacity_ = 0;
};

struct Table {
  // One way to reach the only state.
  static Table at_start();

  size_t size() const { return words.size() / width; }
  const uint64_t* count(size_t k) const { return words.data() + k * width; }
  bool is_zero(size_t k) const {
    return std::all_of(count(k), count(k + 1), [](uint64_t digit) { return !digit; });
  }
  // About how many counts are not zero.
  double states() const;
  Integer total(int digit_bits) const;

  // Each of these may exchange its storage with `spare`.
  void make_room(int gain_bits, int digit_bits, Words& spare, int parts);
  void make_dense(int64_t cells, Words& spare);
  void make_sparse();

  // Little-endian words: whether it is dense, the width, the size, the keys, the digits.
  std::string to_bytes() const;
  static Table from_bytes(const std::string& bytes, const Layer& layer);

  bool is_dense = true;  // then it has every cell of the layer, and no keys
  int width = 1;
  std::vector<uint64_t> keys;
  Words words;
  uint64_t used_bits = 0;  // the union of all the words
};

uint64_t union_of(const uint64_t* words, size_t size);

// The work space of sparse steps, which is kept from one to the next.
struct Links {
  std::vector<Arc> arcs;
  std::vector<Bundle> bundles;
};

// Each fills `to` with the table after the step. There must be room for its gain.
void dense_step(const Step& step, const Table& from, Table& to, int threads);
void sparse_step(const Step& step, const Table& from, Table& to, int threads, Links& links);

// Takes steps, each in the form that is the quicker for the states at hand, among those that fit in memory.
class Sweep {
 public:
  Sweep(const Plan& plan, double memory) : plan_(plan), memory_(memory) {}

  bool is_finished() const { return done == plan_.steps.size(); }
  struct Choice {
    bool is_dense;
    double seconds;  // nominal
  };
  Choice choose() const;
  // Each pass over the table is split in so many parts, for as many threads.
  void take_step(bool is_dense, int parts);
  Integer count() const { return plan_.empty ? 0 : table.total(plan_.digit_bits); }

  size_t done = 0;
  Table table = Table::at_start();

 private:
  const Plan& plan_;
  double memory_;
  Table spare_;
  Links links_;
};

// The bytes that the tables of one count may take: a share of what the machine, or this process, is allowed.
double table_memory();

}  // namespace toric::recursion
