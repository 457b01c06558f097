#include "support/digest.hpp"

#define XXH_INLINE_ALL
#include <fmt/format.h>
#include <xxhash.h>

namespace hornbook {

std::string digest_of(const Sources& sources) {
  const auto digits = [](std::string_view text) {
    const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
    return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
  };
  std::string of_each;
  for (const auto& file : sources.files()) {
    if (file->origins.empty()) of_each += digits(file->text);
  }
  return digits(of_each);
}

}  // namespace hornbook
