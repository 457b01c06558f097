// Rows of JSON need not have the same keys, so some things can only be said once they are all read.
#pragma once

#include <mutex>
#include <set>
#include <string>

namespace hornbook {

// Any thread may add to it. It keeps the first few thousand keys.
class KeyLog {
 public:
  void add(const std::string& key) {
    constexpr std::size_t kMost = 5000;
    constexpr std::size_t kLongest = 500;
    const std::lock_guard lock(mutex_);
    if (keys_.size() < kMost && key.size() < kLongest) keys_.insert(key);
  }

  std::set<std::string> keys() const {
    const std::lock_guard lock(mutex_);
    return keys_;
  }

 private:
  mutable std::mutex mutex_;
  std::set<std::string> keys_;
};

}  // namespace hornbook
