#include "support/interruption.hpp"

#include <utility>

#include "support/platform/threads.hpp"

namespace hornbook {
namespace {

Interruption*& current_interruption() {
  thread_local Interruption* current = nullptr;  // NOLINT(*-non-const-global-variables)
  return current;
}

}  // namespace

Interruption::Interruption(std::function<bool()> is_wanted)
    : is_wanted_(std::move(is_wanted)),
      outer_(std::exchange(current_interruption(), this)),
      next_(std::chrono::steady_clock::now() + kInterval) {}

Interruption::~Interruption() { current_interruption() = outer_; }

bool is_interrupted() {
  Interruption* const own = current_interruption();
  if (own == nullptr) return false;
  if (const auto now = std::chrono::steady_clock::now(); !own->has_happened_ && now >= own->next_) {
    own->next_ = now + Interruption::kInterval;
    own->has_happened_ = own->is_wanted_();
  }
  return own->has_happened_;
}

void run_interruptibly(const std::function<void()>& work, const std::function<void()>& stop) {
  Background working;
  if (current_interruption() == nullptr || !working.start(work)) return work();
  while (!working.ends_within(Interruption::kInterval)) {
    if (is_interrupted()) stop();
  }
  working.finish();
}

}  // namespace hornbook
