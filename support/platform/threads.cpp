#include "support/platform/threads.hpp"

#include <algorithm>
#include <chrono>
#include <deque>
#include <future>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "support/platform/system.hpp"

namespace hornbook {

struct Background::Thread {
  std::future<void> done;
};

Background::Background() = default;
Background::~Background() = default;

bool Background::start(std::function<void()> work) {
  if (kIsWebAssembly) return false;
  try {
    thread_ = std::make_unique<Thread>(Thread{std::async(std::launch::async, std::move(work))});
  } catch (const std::system_error&) {
    return false;
  }
  return true;
}

bool Background::ends_within(std::chrono::milliseconds time) const {
  return !thread_ || thread_->done.wait_for(time) == std::future_status::ready;
}

void Background::finish() {
  if (thread_) std::exchange(thread_, nullptr)->done.get();
}

unsigned usual_threads() {
  constexpr unsigned kMost = 16;  // One thread reads, so more would only hold memory.
  return std::clamp(std::thread::hardware_concurrency(), 1U, kMost);
}

void run_on_threads(unsigned threads, const std::function<void()>& work,
                    const std::function<void()>& on_failure) {
  std::mutex failing;
  std::exception_ptr failure;
  const auto guarded_work = [&] {
    try {
      work();
    } catch (...) {
      const std::lock_guard lock(failing);
      if (!failure) failure = std::current_exception();
      on_failure();
    }
  };
  {
    std::deque<Background> helpers;
    for (bool can_start = true; can_start && helpers.size() + 1 < threads;)
      can_start = helpers.emplace_back().start(guarded_work);
    guarded_work();
  }
  if (failure) std::rethrow_exception(failure);
}

bool soon_holds(const std::function<bool()>& condition) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(300);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > end) return false;
    std::this_thread::yield();
  }
  return true;
}

}  // namespace hornbook
