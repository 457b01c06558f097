#include "frontends/http/watcher.hpp"

namespace hornbook {

Watcher::Watcher(std::function<Program()> load, bool watch, const ServerEvents& events)
    : load_(std::move(load)), events_(&events), program_(load_()) {
  if (!watch) return;
  note_changes();
  thread_ = std::jthread([this](const std::stop_token& stop) {
    for (unsigned tick = 1; !stop.stop_requested(); ++tick) {
      std::this_thread::sleep_for(std::chrono::milliseconds(200));
      // The fix for a failed load may be in a newly included file, which is not being watched yet.
      if (note_changes() || (!last_error_.empty() && tick % 10 == 0)) reload();
    }
  });
}

Program Watcher::current() const {
  const std::lock_guard lock(mutex_);
  return program_;
}

std::string Watcher::error() const {
  const std::lock_guard lock(mutex_);
  return last_error_;
}

bool Watcher::is_new_error(const std::string& error) {
  const std::lock_guard lock(mutex_);
  return std::exchange(last_error_, error) != error;
}

bool Watcher::note_changes() {
  bool changed = false;
  const Program program = current();
  for (const auto& file : program.kb().sources.files()) {
    std::error_code error;
    const Stamp stamp{std::filesystem::last_write_time(file->path, error),
                      std::filesystem::file_size(file->path, error)};
    const auto [known, is_new] = stamps_.try_emplace(file->path, stamp);
    changed = std::exchange(known->second, stamp) != stamp || changed;
  }
  return changed;
}

void Watcher::reload() {
  try {
    Program fresh = load_();
    // An editor may empty the file before it writes.
    if (fresh.kb().sources.files().front()->text.empty()) return;
    {
      const std::lock_guard lock(mutex_);
      program_ = std::move(fresh);
    }
    is_new_error("");
    events_->reloaded();
  } catch (const InputError& error) {
    if (is_new_error(error.what())) events_->reload_failed(error);
  } catch (const std::bad_alloc&) {
    events_->reload_failed(InputError({}, "out of memory"));
  }
}

}  // namespace hornbook
