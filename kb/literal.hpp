#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace hornbook {

using Atom = std::uint32_t;
using ClauseId = std::uint32_t;
using RuleId = std::uint32_t;

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

template <class Container>
std::uint32_t size32(const Container& items) {
  return static_cast<std::uint32_t>(items.size());
}

// A place in `items` to fill: one that was given up, or else a new one.
template <class Items>
std::uint32_t claim(Items& items, std::vector<std::uint32_t>& spare) {
  if (spare.empty()) {
    items.emplace_back();
    return size32(items) - 1;
  }
  const std::uint32_t place = spare.back();
  spare.pop_back();
  return place;
}

enum class Truth : std::uint8_t { Unknown, True, False };

constexpr Truth truth_of(bool holds) { return holds ? Truth::True : Truth::False; }

// "This atom is true" or "this atom is false". The two have neighbouring codes.
struct Literal {
  std::uint32_t code = kNone;

  static constexpr Literal of(Atom atom, bool positive = true) { return {2 * atom + (positive ? 0U : 1U)}; }

  constexpr bool exists() const { return code != kNone; }
  constexpr Atom atom() const { return code / 2; }
  constexpr bool positive() const { return code % 2 == 0; }
  constexpr Literal operator~() const { return {code ^ 1U}; }
  constexpr auto operator<=>(const Literal&) const = default;
};

// A condition that its constants decide, and that so needs no atom. No clause has one.
constexpr Literal kAlways{kNone - 3};
constexpr Literal kNever = ~kAlways;

constexpr Literal constant_literal(bool holds) { return holds ? kAlways : kNever; }

}  // namespace hornbook
