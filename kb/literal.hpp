#pragma once

#include <compare>
#include <cstdint>
#include <utility>
#include <vector>
#include "kb/id.hpp"

namespace hornbook {

template <class Container>
std::uint32_t size32(const Container& items) {
  return static_cast<std::uint32_t>(items.size());
}

// A place in `items` to fill: one that was given up, or else a new one.
template <class Items, class Place>
Place claim(Items& items, std::vector<Place>& spare) {
  if (spare.empty()) {
    items.emplace_back();
    return static_cast<Place>(items.size() - 1);
  }
  const Place place = spare.back();
  spare.pop_back();
  return place;
}

enum class Truth : std::uint8_t { Unknown, True, False };

constexpr Truth truth_of(bool holds) { return holds ? Truth::True : Truth::False; }

// "This atom is true" or "this atom is false". The two have neighbouring codes.
struct Literal {
  std::uint32_t code = kNone;

  static constexpr Literal of(Atom atom, bool positive = true) { return {2 * atom + (positive ? 0U : 1U)}; }

  // Where it is about a slot of a template, or a node of some graph.
  static constexpr Literal of_place(std::uint32_t place, bool positive = true) {
    return of(Atom(place), positive);
  }

  constexpr bool exists() const { return code != kNone; }
  constexpr Atom atom() const { return Atom(code / 2); }
  constexpr bool positive() const { return code % 2 == 0; }
  constexpr Literal operator~() const { return {code ^ 1U}; }
  constexpr auto operator<=>(const Literal&) const = default;
};

// A condition that its constants decide, and that so needs no atom. No clause has one.
constexpr Literal kAlways{kNone - 3};
constexpr Literal kNever = ~kAlways;

constexpr Literal constant_literal(bool holds) { return holds ? kAlways : kNever; }

}  // namespace hornbook
