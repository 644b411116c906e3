// Where a step leads from each of some states. The next states are laid out line by line, so that the values of x
// lead to consecutive ones: a state then costs one look-up, however many values it allows.
#pragma once

#include "recursion/plan.h"

namespace toric::recursion {

// The values least, least + 1, ... of x lead to the keys line + (place + k) * distance. In a step that is no run they
// all lead to the key `line`.
struct Arc {
  int64_t least, length;
  uint64_t line;
  int64_t place;
};

void find_arcs(const Step& step, const uint64_t* keys, size_t size, Arc* arcs);

// The arcs into one part of the lines.
class Bundle {
 public:
  void assign(const Step& step, const Arc* arcs, size_t size, int part, int parts);

  struct Link {
    uint32_t source, first;  // an arc, and the next state that its least value leads to
  };
  std::vector<Link> links;
  std::vector<uint64_t> keys;  // of the next states; a line may have gaps that no arc reaches

 private:
  // The places [begin, end) of a line.
  struct Stretch {
    uint64_t line;
    int64_t begin, end;
  };

  std::vector<Stretch> stretches_;
  std::vector<uint32_t> slots_;  // a hash table of the lines
};

}  // namespace toric::recursion
