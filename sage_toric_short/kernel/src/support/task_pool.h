// Runs tasks that can stop early and hand back what is left of them, on several threads.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "support/interrupt.h"

namespace toric {

using ShouldYield = std::function<bool()>;
using Clock = std::chrono::steady_clock;

inline Clock::time_point after(double seconds) {
  return Clock::now() + std::chrono::microseconds(int64_t(seconds * 1e6));
}

template <class Task>
class TaskPool {
 public:
  // Called with the number of the thread; once `should_yield` holds it returns its unfinished parts.
  using Run = std::function<std::vector<Task>(int thread, const Task&, const ShouldYield& should_yield)>;

  // Takes the tasks from the back, at least one, and returns those that are left at the deadline.
  static std::vector<Task> run(std::vector<Task> tasks, int threads, Clock::time_point deadline, const Run& run_task) {
    // Short work is over before a thread could start.
    auto alone_until = threads > 1 ? std::min(deadline, after(0.0005)) : deadline;
    TaskPool pool(std::move(tasks), alone_until, run_task);
    pool.share(1);
    if (threads > 1 && !pool.tasks_.empty() && alone_until < deadline) {
      pool.deadline_ = deadline;
      pool.late_ = false;
      pool.share(threads);
    }
    return std::move(pool.tasks_);
  }

 private:
  struct Cancelled {};
  static constexpr unsigned kQuestionsPerClockReading = 8;

  TaskPool(std::vector<Task> tasks, Clock::time_point deadline, const Run& run_task)
      : run_task_(run_task), deadline_(deadline), tasks_(std::move(tasks)) {}

  void share(int threads) {
    std::vector<std::thread> helpers;
    helpers.reserve(threads);
    try {
      for (int number = 1; number < threads; ++number) {
        helpers.emplace_back([this, number] {
          InterruptScope scope([this] {
            if (failed_) throw Cancelled();
          });
          work(number);
        });
      }
    } catch (const std::exception&) {
      // The threads that did start take all the work.
    }
    work(0);
    for (auto& helper : helpers) helper.join();
    if (error_) std::rethrow_exception(error_);
  }

  void work(int number) {
    try {
      unsigned questions = 0;
      ShouldYield should_yield = [&] {
        if (questions++ % kQuestionsPerClockReading == 0 && Clock::now() >= deadline_) late_ = true;
        return starving_ || late_ || failed_;
      };
      for (Task task; take(task);) {
        std::vector<Task> rest = run_task_(number, task, should_yield);
        std::lock_guard lock(mutex_);
        for (Task& part : rest) tasks_.push_back(std::move(part));
        if (!tasks_.empty()) starving_ = false;
        --running_;
        changed_.notify_all();
      }
    } catch (...) {
      std::lock_guard lock(mutex_);
      if (!error_) error_ = std::current_exception();
      failed_ = true;
      changed_.notify_all();
    }
  }

  bool take(Task& task) {
    for (;;) {
      poll_interrupt();
      std::unique_lock lock(mutex_);
      if (failed_ || late_ || (tasks_.empty() && !running_)) return false;
      if (!tasks_.empty()) {
        task = std::move(tasks_.back());
        tasks_.pop_back();
        ++running_;
        return true;
      }
      starving_ = true;
      changed_.wait_for(lock, std::chrono::milliseconds(5));
    }
  }

  const Run& run_task_;
  Clock::time_point deadline_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Task> tasks_;
  int running_ = 0;
  std::atomic<bool> starving_{false}, late_{false}, failed_{false};
  std::exception_ptr error_;
};

}  // namespace toric
