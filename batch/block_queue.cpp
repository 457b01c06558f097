#include "batch/block_queue.hpp"

#include <algorithm>
#include <thread>

namespace hornbook {

unsigned usual_threads() {
  constexpr unsigned kMost = 16;  // One thread reads, so more would only hold memory.
  return std::clamp(std::thread::hardware_concurrency(), 1U, kMost);
}

void BlockQueue::run(unsigned threads, const std::function<void()>& work) {
  const auto guarded_work = [&] {
    try {
      work();
    } catch (...) {
      const std::lock_guard lock(writing_);
      if (!failure_) failure_ = std::current_exception();
      turn_changed_.notify_all();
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
  if (failure_) std::rethrow_exception(failure_);
}

bool BlockQueue::next(Block& block) {
  const std::lock_guard lock(reading_);
  if (!rows_->read(delimiter_, block)) return false;
  const InputFile& file = rows_->file();
  block.number = blocks_read_++;
  block.done =
      file.size() == 0 ? 0 : static_cast<double>(file.bytes_read()) / static_cast<double>(file.size());
  return true;
}

void BlockQueue::deliver(const Block& block, const std::function<void()>& write) {
  std::unique_lock lock(writing_);
  turn_changed_.wait(lock, [&] { return turn_ == block.number || failure_; });
  if (failure_) std::rethrow_exception(failure_);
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
