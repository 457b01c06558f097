#pragma once

#include <mutex>

namespace hornbook {

// A part of an immutable object that is worked out on first use, safely from any thread.
template <class T>
class Lazy {
 public:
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
