// Plain decimals, read without making a number of them.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "kb/number.hpp"
#include "support/words.hpp"

namespace hornbook {

// digits / 10^places
struct Decimal {
  static constexpr unsigned kMostDigits = 18;
  static constexpr unsigned kNarrowPlaces = 9;  // A column with more takes 128 bits.
  static constexpr unsigned kMostPlaces = 24;

  std::int64_t digits = 0;
  unsigned places = 0;

  static std::optional<Decimal> of(const Number& number);  // nothing if it needs more digits or places
  static std::optional<Decimal> parse(std::string_view text, char mark);  // -12.5, and no other form

  // `parse` for one to eight bytes with no sign, and with no branch that depends on them. Eight are read.
  static bool parse_short(std::string_view text, char mark, Decimal& out) {
    const auto unused = static_cast<unsigned>(8 * (kWordBytes - text.size()));
    const std::uint64_t word = (word_at(text.data()) ^ in_every_byte('0')) << unused;
    const std::uint64_t marks = zero_bytes(word ^ in_every_byte(static_cast<char>(mark ^ '0')));
    const std::uint64_t up_to_mark = marks == 0 ? 0 : marks ^ (marks - 1);
    const std::uint64_t figures = (word & ~up_to_mark) | (word << 8U & up_to_mark);
    const unsigned before_mark = static_cast<unsigned>(std::countr_zero(marks)) / 8;
    out.places = marks == 0 ? 0 : 7 - before_mark;
    // Neighbours join as pairs, then as fours, then as eight.
    std::uint64_t sum = (figures * 10 + (figures >> 8U)) & 0x00FF00FF00FF00FFU;
    sum = (sum * 100 + (sum >> 16U)) & 0x0000FFFF0000FFFFU;
    out.digits = static_cast<std::int64_t>((sum * 10'000 + (sum >> 32U)) & 0xFFFFFFFFU);
    const std::uint64_t others = (figures | (figures + in_every_byte('\x76'))) & in_every_byte('\x80');
    return (others | static_cast<std::uint64_t>(before_mark == 7) |
            static_cast<std::uint64_t>(8 * before_mark == unused)) == 0;
  }
};

constexpr auto kWidePowersOfTen = [] {
  std::array<Int128, 38> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers.at(i) = 10 * powers.at(i - 1);
  return powers;
}();

constexpr auto kPowersOfTen = [] {
  std::array<std::int64_t, Decimal::kMostDigits + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers.at(i) = 10 * powers.at(i - 1);
  return powers;
}();

}  // namespace hornbook
