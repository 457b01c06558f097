// Lets a front end stop long work: on Ctrl-C, or when an editor no longer wants the result.
#pragma once

#include <chrono>
#include <functional>

namespace hornbook {

// While one lives, work on its thread asks `is_wanted` now and then. A yes is final.
class Interruption {
 public:
  static constexpr std::chrono::milliseconds kInterval{50};

  explicit Interruption(std::function<bool()> is_wanted);
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  // Then a result is not to be trusted, as a search that was stopped looks like one out of budget.
  bool has_happened() const { return has_happened_; }

 private:
  friend bool is_interrupted();

  std::function<bool()> is_wanted_;
  Interruption* outer_;
  std::chrono::steady_clock::time_point next_;
  bool has_happened_ = false;
};

struct Interrupted : std::exception {};

bool is_interrupted();
inline void stop_if_interrupted() {
  if (is_interrupted()) throw Interrupted();
}

// For work that never asks. It runs on another thread, and `stop` is called from this one.
void run_interruptibly(const std::function<void()>& work, const std::function<void()>& stop);

}  // namespace hornbook
