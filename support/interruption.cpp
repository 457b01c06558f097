#include "support/interruption.hpp"

#include <utility>

#include "support/platform/background.hpp"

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
  std::future<void> done = in_background(current_interruption() != nullptr, work);
  while (done.wait_for(Interruption::kInterval) == std::future_status::timeout) {
    if (is_interrupted()) stop();
  }
  done.get();
}

}  // namespace hornbook
