#include "rules_lang/syntax/read_ahead.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kLargeFile = std::size_t{1} << 19U;
constexpr std::size_t kBatchesAhead = 4;

}  // namespace

ReadAhead::ReadAhead(const SourceFile& file, Dialect dialect)
    : parser_(file, dialect), empty_(kBatchesAhead) {
  if (file.text.size() < kLargeFile) return;
  try {
    thread_ = std::jthread([this](const std::stop_token& stop) { parse(stop); });
  } catch (const std::system_error&) {  // NOLINT(*-empty-catch): one thread can do it all
  }
}

void ReadAhead::parse(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  for (bool more = true; more && changed_.wait(lock, stop, [&] { return !empty_.empty(); });) {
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
  if (!thread_.joinable()) return parser_.read(tree, faults);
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
