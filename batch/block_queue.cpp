#include "batch/block_queue.hpp"

#include <algorithm>
#include "support/interruption.hpp"

namespace hornbook {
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
