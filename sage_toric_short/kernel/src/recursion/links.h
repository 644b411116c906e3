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
struct Bundle {
  Bundle() = default;
  Bundle(const Step& step, const Arc* arcs, size_t size, int part, int parts);

  struct Link {
    uint32_t source, first;  // an arc, and the next state that its least value leads to
  };
  std::vector<Link> links;
  std::vector<uint64_t> keys;  // of the next states; a line may have gaps that no arc reaches
};

}  // namespace toric::recursion
