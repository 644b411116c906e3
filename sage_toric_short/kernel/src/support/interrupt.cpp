#include "support/interrupt.h"

namespace toric {
namespace {
constexpr std::chrono::milliseconds kInterval(20);
constexpr unsigned kPollsPerClockReading = 8;
thread_local InterruptScope* current = nullptr;
}  // namespace

InterruptScope::InterruptScope(std::function<void()> check)
    : check_(std::move(check)), due_(std::chrono::steady_clock::now() + kInterval), outer_(current) {
  current = this;
}

InterruptScope::~InterruptScope() { current = outer_; }

void poll_interrupt() {
  InterruptScope* scope = current;
  if (!scope || ++scope->polls_ % kPollsPerClockReading) return;
  auto now = std::chrono::steady_clock::now();
  if (now < scope->due_) return;
  scope->due_ = now + kInterval;
  scope->check_();
}

}  // namespace toric
