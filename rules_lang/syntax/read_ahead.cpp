#include "rules_lang/syntax/read_ahead.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kLargeFile = std::size_t{1} << 19U;
constexpr std::size_t kBatchesAhead = 4;

}  // namespace

ReadAhead::ReadAhead(const SourceFile& file, Dialect dialect)
    : parser_(file, dialect), empty_(kBatchesAhead) {
  is_ahead_ = file.text.size() >= kLargeFile &&
              thread_.start([this] { parse(); });  // NOLINT(*-prefer-member-initializer)
}

ReadAhead::~ReadAhead() {
  const std::lock_guard lock(mutex_);
  is_done_ = true;
  changed_.notify_all();
}

void ReadAhead::parse() {
  std::unique_lock lock(mutex_);
  for (bool more = true; more;) {
    changed_.wait(lock, [&] { return is_done_ || !empty_.empty(); });
    if (is_done_) return;
    Batch batch = std::move(empty_.front());
    empty_.pop_front();
    lock.unlock();
    try {
      batch.exists = parser_.read(batch.tree, batch.faults);
    } catch (...) {
      batch.failure = std::current_exception();
    }
    more = batch.exists;
    lock.lock();
    full_.push_back(std::move(batch));
    changed_.notify_all();
  }
}

bool ReadAhead::read(SyntaxTree& tree, std::vector<Fault>& faults) {
  faults.clear();
  if (!is_ahead_) return parser_.read(tree, faults);
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return !full_.empty(); });
  Batch batch = std::move(full_.front());
  full_.pop_front();
  if (batch.failure) std::rethrow_exception(batch.failure);
  empty_.push_back({std::exchange(tree, std::move(batch.tree))});  // Its memory is used again.
  faults = std::move(batch.faults);
  changed_.notify_all();
  return batch.exists;
}

}  // namespace hornbook
