// What was made of texts seen before. A hit allocates nothing, and memory stays bounded.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

namespace hornbook {

template <class Result>
class TextCache {
 public:
  // The caches of one thread count their bytes together in `held`.
  explicit TextCache(std::size_t& held) : held_(&held) {}

  template <class Make>
  const Result& get(std::string_view text, Make make) {
    constexpr std::size_t kOverhead = 64;
    if (const auto known = known_.find(text); known != known_.end()) return known->second;
    *held_ += kOverhead + sizeof(Result) + text.size();
    return known_.emplace(text, make()).first->second;
  }
  void clear() { known_ = {}; }

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::size_t* held_;
  std::unordered_map<std::string, Result, Hash, std::equal_to<>> known_;
};

}  // namespace hornbook
