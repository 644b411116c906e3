// Cooperative interruption: every long loop polls, and a thread's check throws to stop it.
#pragma once

#include <chrono>
#include <functional>

namespace toric {

// While it lives, polls on this thread call `check` about every 20 ms.
class InterruptScope {
 public:
  explicit InterruptScope(std::function<void()> check);
  InterruptScope(const InterruptScope&) = delete;
  ~InterruptScope();

 private:
  friend void poll_interrupt();
  std::function<void()> check_;
  std::chrono::steady_clock::time_point due_;
  unsigned polls_ = 0;
  InterruptScope* outer_;
};

void poll_interrupt();

}  // namespace toric
