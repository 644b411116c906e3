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

template <class Task>
class TaskPool {
 public:
  // Called with the number of the thread; once `should_yield` holds it returns its unfinished parts.
  using Run = std::function<std::vector<Task>(int thread, const Task&, const ShouldYield& should_yield)>;

  static void run(Task first, int threads, const Run& run_task) {
    // Short work is over before a thread could start.
    auto deadline = std::chrono::steady_clock::now() + std::chrono::microseconds(500);
    TaskPool pool(run_task);
    pool.tasks_ = run_task(0, first, [&] { return threads > 1 && std::chrono::steady_clock::now() > deadline; });
    if (!pool.tasks_.empty()) pool.share(threads);
  }

 private:
  struct Cancelled {};

  explicit TaskPool(const Run& run_task) : run_task_(run_task) {}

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
    } catch (const std::system_error&) {
      // The threads that did start take all the work.
    }
    work(0);
    for (auto& helper : helpers) helper.join();
    if (error_) std::rethrow_exception(error_);
  }

  void work(int number) {
    try {
      for (Task task; take(task);) {
        std::vector<Task> rest = run_task_(number, task, [this] { return starving_ || failed_; });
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
      if (failed_ || (tasks_.empty() && !running_)) return false;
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
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Task> tasks_;
  int running_ = 0;
  std::atomic<bool> starving_{false}, failed_{false};
  std::exception_ptr error_;
};

}  // namespace toric
