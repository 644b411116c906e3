// The parts of one pass over a table, side by side.
#pragma once

#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include "support/interrupt.h"

namespace toric::recursion {

// Calls work(part) for each part. What one of them throws stops the others at their next poll.
template <class Work>
void in_parts(int parts, const Work& work) {
  if (parts == 1) return work(0);
  struct Cancelled {};
  std::atomic<int> next{0};
  std::atomic<bool> failed{false};
  std::exception_ptr error;
  auto serve = [&] {
    try {
      for (int part; !failed && (part = next++) < parts;) work(part);
    } catch (...) {
      if (!failed.exchange(true)) error = std::current_exception();
    }
  };
  std::vector<std::thread> helpers;
  helpers.reserve(parts);
  try {
    while (int(helpers.size()) + 1 < parts) {
      helpers.emplace_back([&] {
        InterruptScope scope([&] {
          if (failed) throw Cancelled();
        });
        serve();
      });
    }
  } catch (const std::exception&) {
    // The threads that did start take all the parts.
  }
  serve();
  for (auto& helper : helpers) helper.join();
  if (error) std::rethrow_exception(error);
}

// Where a part of [0, size) begins.
inline int64_t part_start(int64_t size, int part, int parts) { return int64_t(__int128(size) * part / parts); }

}  // namespace toric::recursion
