// Values, their types, and how two of them compare. Each type has one descriptor, for reading, writing and
// encoding.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "kb/date.hpp"
#include "kb/number.hpp"

namespace hornbook {

// Unknown, yes or no, a number, a choice or a text, or a date.
using Value = std::variant<std::monostate, bool, Number, std::string, Date>;

enum class Type : std::uint8_t { Undecided, YesNo, Number, Choice, Date };  // as in a Value

inline Type type_of(const Value& value) { return static_cast<Type>(value.index()); }
inline bool is_known(const Value& value) { return value.index() != 0; }

enum class Comparator : std::uint8_t { Less, AtMost, Greater, AtLeast, Equal, Unequal };

Comparator negated(Comparator comparator);
Comparator mirrored(Comparator comparator);  // with the sides swapped
bool holds(Comparator comparator, std::strong_ordering order);
std::string_view sign_of(Comparator comparator);  // as a rule writes it
constexpr bool is_equality(Comparator comparator) {
  return comparator == Comparator::Equal || comparator == Comparator::Unequal;
}
constexpr Comparator lower_limit(bool is_included) {
  return is_included ? Comparator::AtLeast : Comparator::Greater;
}
constexpr Comparator upper_limit(bool is_included) {
  return is_included ? Comparator::AtMost : Comparator::Less;
}

// The words for one kind of limit, such as "below 5" or "before May".
struct LimitWords {
  std::string_view compared;  // the key of a message about a value that met it
  std::string_view wanted;    // and of one about a value that should
  std::string_view json;
  std::string_view english;
};

// An ordered type is encoded as numbers, so that tallies, columns and solvers need know only those.
struct Scale {
  Number (*encode)(const Value& value);
  Value (*decode)(const Number& code);
  bool is_whole;
  std::optional<std::array<std::int64_t, 2>> ends;  // the first and the last code
  std::array<LimitWords, 4> limits;                 // by Comparator
  std::array<std::string_view, 2> json_range;       // the keys for the ends of a declared range
  std::string_view form;                            // the key of the message that asks for one
  std::string_view example;                         // where the message needs one

  const LimitWords& words(Comparator limit) const { return limits.at(static_cast<std::size_t>(limit)); }
};

struct TypeDescriptor {
  std::string_view name;                 // in JSON
  std::string_view noun;                 // in a message to an author
  Value (*read)(std::string_view text);  // the one spelling that `write` has; else unknown
  std::string (*write)(const Value& value);
  const Scale* scale = nullptr;
};

const TypeDescriptor& descriptor(Type type);

inline bool is_ordered(Type type) { return descriptor(type).scale != nullptr; }
inline const Scale& scale_of(Type ordered) { return *descriptor(ordered).scale; }
std::optional<Number> encoded(const Value& value);  // nothing unless it is ordered
inline Value decoded(const Number& code, Type ordered) { return scale_of(ordered).decode(code); }
Value read_ordered(std::string_view text);  // as whichever ordered type it spells; else unknown

inline std::string constant_text(const Value& value) { return descriptor(type_of(value)).write(value); }
std::string value_text(const Value& value);     // the same, but a number whose digits never end is cut short
std::string argument_text(const Value& value);  // Here such a number is exact, as in 1÷3.

}  // namespace hornbook
