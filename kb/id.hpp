// The numbers of atoms, clauses and rules. Each kind is a type of its own, so that a mix-up does not compile.
// An id can be read as a plain number, but it takes a word to make one.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>

#include "support/platform/large_vector.hpp"

namespace hornbook {

// No id of any kind, and no place in any array.
enum None : std::uint32_t { kNone = std::numeric_limits<std::uint32_t>::max() };

template <class Kind>
class Id {
 public:
  Id() = default;
  constexpr Id(None none) : number_(none) {}  // NOLINT(*-explicit-*)
  template <std::integral Whole>
  constexpr explicit Id(Whole number) : number_(static_cast<std::uint32_t>(number)) {}

  [[gnu::always_inline]] constexpr operator std::uint32_t() const { return number_; }  // NOLINT(*-explicit-*)

  constexpr Id& operator++() { return *this = Id(number_ + 1); }
  constexpr Id& operator--() { return *this = Id(number_ - 1); }
  constexpr Id next() const { return Id(number_ + 1); }

  template <class Other>
  requires(!std::same_as<Other, Kind>) bool operator==(Id<Other>) const = delete;
  template <class Other>
  requires(!std::same_as<Other, Kind>) bool operator<(Id<Other>) const = delete;

 private:
  std::uint32_t number_;
};

using Atom = Id<struct AtomKindOfId>;
using ClauseId = Id<struct ClauseKindOfId>;
using RuleId = Id<struct RuleKindOfId>;

// An array that refuses an id of another kind.
template <class Index, class T>
struct ById : LargeVector<T> {
  using LargeVector<T>::LargeVector;
  using LargeVector<T>::operator[];

  template <class Kind>
  requires(!std::same_as<Id<Kind>, Index>) void operator[](Id<Kind>) = delete;
  template <class Kind>
  requires(!std::same_as<Id<Kind>, Index>) void operator[](Id<Kind>) const = delete;

  Index next_id() const { return Index(this->size()); }
};

}  // namespace hornbook

template <class Kind>
struct std::hash<hornbook::Id<Kind>> : std::hash<std::uint32_t> {};
