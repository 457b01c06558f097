// Work that may go on beside the caller's.
#pragma once

#include <functional>
#include <future>

namespace hornbook {

// On a thread of its own if the work is large and a thread can be had. Else it is done by `get`, if at all.
inline std::future<void> in_background(bool is_large, const std::function<void()>& work) {
  return std::async(is_large ? std::launch::async | std::launch::deferred : std::launch::deferred, work);
}

}  // namespace hornbook
