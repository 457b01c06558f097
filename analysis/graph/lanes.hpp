// 512 cases, one bit for each.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace hornbook {

struct alignas(64) Lanes {
  static constexpr std::size_t kCount = 512;

  std::array<std::uint64_t, kCount / 64> words{};

  bool operator[](std::size_t lane) const { return (words[lane / 64] >> (lane % 64) & 1U) != 0; }
  bool any() const { return words != Lanes().words; }
  void set(std::size_t lane) { words[lane / 64] |= std::uint64_t{1} << (lane % 64); }
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t i = 0; i < words.size(); ++i) {
      for (std::uint64_t rest = words[i]; rest != 0; rest &= rest - 1)
        visit(64 * i + static_cast<std::size_t>(std::countr_zero(rest)));
    }
  }
  void operator|=(const Lanes& other) {
    for (std::size_t i = 0; i < words.size(); ++i) words[i] |= other.words[i];
  }
  Lanes operator&(const Lanes& other) const {
    Lanes result;
    for (std::size_t i = 0; i < words.size(); ++i) result.words[i] = words[i] & other.words[i];
    return result;
  }
  Lanes operator~() const {
    Lanes result;
    for (std::size_t i = 0; i < words.size(); ++i) result.words[i] = ~words[i];
    return result;
  }
};

// The words at one place in all 64 are a square of bits.
void transpose(std::array<Lanes, 64>& squares);

}  // namespace hornbook
