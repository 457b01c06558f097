// Threads. Where none can be had, the caller does the work itself.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace hornbook {

// Work that goes on beside the caller's. Its end is waited for when this goes.
class Background {
 public:
  Background();
  Background(const Background&) = delete;
  ~Background();

  bool start(std::function<void()> work);  // false if there is no thread for it
  bool ends_within(std::chrono::milliseconds time) const;
  void finish();  // It throws what the work threw.

 private:
  struct Thread;
  std::unique_ptr<Thread> thread_;
};

unsigned usual_threads();  // one for each core

// Runs `work` on each, this one included. The first exception is thrown once all have ended.
void run_on_threads(unsigned threads, const std::function<void()>& work,
                    const std::function<void()>& on_failure);

bool soon_holds(
    const std::function<bool()>& condition);  // Most waits are shorter than it takes to wake a thread.

}  // namespace hornbook
