// Eight bytes of text at a time. The first is the lowest, on any machine.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace hornbook {

constexpr std::size_t kWordBytes = 8;

constexpr std::uint64_t in_every_byte(char c) { return 0x0101010101010101U * static_cast<unsigned char>(c); }

// The lowest set bit is the top bit of the first zero byte.
constexpr std::uint64_t zero_bytes(std::uint64_t word) {
  return (word - in_every_byte(1)) & ~word & in_every_byte('\x80');
}

inline std::uint64_t word_at(const void* at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
}

}  // namespace hornbook
