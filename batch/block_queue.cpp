#include "batch/block_queue.hpp"

#include <algorithm>
#include <thread>
#include "support/interruption.hpp"

namespace hornbook {
namespace {

// Most waits are shorter than it takes to wake a sleeping thread.
template <class Condition>
bool soon_holds(Condition condition) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(300);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > end) return false;
    std::this_thread::yield();
  }
  return true;
}

}  // namespace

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
    std::vector<std::jthread> helpers;
    try {
      while (helpers.size() + 1 < threads) helpers.emplace_back(guarded_work);
    } catch (const std::system_error&) {  // NOLINT(*-empty-catch): fewer threads give the same rows
    }
    guarded_work();
  }
  if (failure) std::rethrow_exception(failure);
}

void BlockQueue::run(unsigned threads, const std::function<void()>& work) {
  run_on_threads(threads, work, [&] {
    const std::lock_guard lock(writing_);
    has_failed_ = true;
    turn_changed_.notify_all();
  });
}

bool BlockQueue::next(Block& block) {
  stop_if_interrupted();
  std::unique_lock lock(reading_, std::defer_lock);
  if (!soon_holds([&] { return lock.try_lock(); })) lock.lock();
  if (!rows_->read(delimiter_, block)) return false;
  const InputFile& file = rows_->file();
  block.number = blocks_read_++;
  block.done =
      file.size() == 0 ? 0 : static_cast<double>(file.bytes_read()) / static_cast<double>(file.size());
  return true;
}

void BlockQueue::deliver(const Block& block, const std::function<void()>& write) {
  soon_holds([&] { return turn_ == block.number; });
  std::unique_lock lock(writing_);
  turn_changed_.wait(lock, [&] { return turn_ == block.number || has_failed_; });
  if (has_failed_) throw Interrupted();
  write();
}

void BlockQueue::finish(const Block& block, const std::function<void()>& write) {
  deliver(block, [&] {
    write();
    ++turn_;
    turn_changed_.notify_all();
  });
}

}  // namespace hornbook
