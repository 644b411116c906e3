// Time that this thread has worked, which a busy machine does not inflate; or, while it waits for others, the wall's.
#pragma once

#include <ctime>

namespace toric {

class Stopwatch {
 public:
  explicit Stopwatch(clockid_t clock = CLOCK_THREAD_CPUTIME_ID) : clock_(clock), began_(now()) {}
  double seconds() const { return now() - began_; }

 private:
  double now() const {
    timespec time;
    clock_gettime(clock_, &time);
    return double(time.tv_sec) + 1e-9 * double(time.tv_nsec);
  }

  clockid_t clock_;
  double began_;
};

}  // namespace toric
