// The limits on input that docs/files.md states.
#pragma once

#include <cstddef>

namespace hornbook {

constexpr std::size_t kMaxNesting = 200;
constexpr std::size_t kMaxIncludeDepth = 32;
constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30U;
constexpr std::size_t kMaxRowBytes = std::size_t{16} << 20U;
constexpr std::size_t kMaxErrors = 20;

}  // namespace hornbook
