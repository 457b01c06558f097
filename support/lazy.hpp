#pragma once

#include <mutex>

namespace hornbook {

// A part of an immutable object that is worked out on first use, safely from any thread.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy& /*other*/) {}  // A copy is made to be changed, so it starts afresh.
  Lazy& operator=(const Lazy&) = delete;

  template <class Make>
  const T& get(Make make) const {
    std::call_once(once_, [&] { value_ = make(); });
    return value_;
  }

 private:
  mutable std::once_flag once_;
  mutable T value_{};
};

}  // namespace hornbook
