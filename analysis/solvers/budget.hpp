// How long a search may go on, and how far it looks.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <string_view>
#include "support/interruption.hpp"

namespace hornbook {

using Deadline = std::chrono::steady_clock::time_point;

inline Deadline deadline_in(double seconds) {
  return std::chrono::steady_clock::now() +
         std::chrono::duration_cast<Deadline::duration>(std::chrono::duration<double>(seconds));
}

// Work is counted in steps, so that the same input stops at the same point on any machine.
struct Budget {
  std::int64_t steps = INT64_MAX;
  Deadline deadline = Deadline::max();

  bool spend(std::size_t work) {
    steps -= static_cast<std::int64_t>(work);
    return steps > 0 && !is_overdue() && !is_interrupted();
  }
  // For one hard question, so that the others get their turn.
  std::int64_t share() const { return steps / 200; }
  bool is_overdue() const {
    return deadline != Deadline::max() && std::chrono::steady_clock::now() >= deadline;
  }
  const char* why_spent() const {
    return is_overdue() ? "the search reached its time limit"
                        : "the search ran out of its budget, which --effort raises";
  }
};

// What `need`, `check`, `diff` and `sweep` all take.
struct SearchOptions {
  static constexpr std::size_t kUsualMembers = 3;
  static constexpr std::size_t kMostMembers = 1000;

  std::size_t effort = 1;  // a multiple of the standard budget
  Deadline deadline = Deadline::max();
  std::size_t members = kUsualMembers;  // that are made up for each list
  std::function<void(std::string_view stage, std::size_t done, std::size_t all)> on_progress{};

  Budget budget(std::int64_t steps) const { return {steps * static_cast<std::int64_t>(effort), deadline}; }
  void progress(std::string_view stage, std::size_t done, std::size_t all) const {
    if (on_progress) on_progress(stage, done, all);
  }
};

}  // namespace hornbook
