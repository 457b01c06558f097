// The table of functions. Each operator and function of the language is one row, in functions.cpp. The
// parser, the types, the engine, the letter, the columns and the searches all read that row. Only the
// verifier has a case of its own for each, since it must not trust the engine.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "kb/types.hpp"

namespace hornbook {

enum class Operator : std::uint8_t {
  Negate,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Power,
  Abs,
  Sqrt,
  Ln,
  Exp,
  Min,
  Max,
  Round,
  RoundUp,
  RoundDown,
  RoundHalfEven,
  RoundTowardZero,
  Year,
  Month,
  Day,
  Weekday,
  MonthStart,
  MonthEnd,
  AddDays,
  AddWeeks,
  AddMonths,
  AddYears,
  DaysBetween,
  MonthsBetween,
  YearsBetween,
  Length,
  CharactersFrom,
  CharactersTo,
  Without,
  AsNumber,
  StartsWith,
  EndsWith,
  Contains,
  Folded,
  Shown,
  Joined,
};

// What the columns and the solvers can do with encoded values. The other functions are rewritten as these.
enum class Primitive : std::uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Min,
  Max,
  Round,
  RoundUp,
  RoundDown,
  RoundHalfEven,
  Year,
  Month,
  Day,
  Weekday,
  AddMonths,
  MonthsBetween,
  YearsBetween,
};

enum class Notation : std::uint8_t {
  Prefix,    // -x
  Infix,     // x + y
  Call,      // abs(x)
  Rounding,  // x rounded up to y
  Of,        // year of x
  Duration,  // x + y days
  FromTo,    // days from x to y
  Text,      // Each has a syntax of its own, or none.
};

// Builds the encoded numbers, and the conditions on them, that a row is rewritten as.
class Rewriter {
 public:
  enum class Symbol : std::uint32_t {};

  virtual ~Rewriter() = default;
  virtual Symbol number(std::int64_t whole) = 0;
  virtual Symbol apply(Primitive primitive, Symbol x, Symbol y) = 0;
  virtual Symbol compare(Comparator comparator, Symbol x, Symbol y) = 0;
  virtual Symbol is_whole(Symbol x) = 0;
  virtual Symbol both(Symbol one, Symbol other) = 0;
  virtual Symbol either(Symbol one, Symbol other) = 0;
};

// A value, or else why there is none. That reason goes after the expression: "1 / 0 has a division by zero".
struct Evaluation {
  Value value{};
  std::string_view why_undefined{};
};

constexpr std::string_view kTooManyDigits = "has a result with too many digits to hold exactly";

// In a signature: any ordered type, and the same one wherever it stands.
constexpr Type kAnyOrdered = Type::Undecided;

struct Function {
  using Rewriting = Rewriter::Symbol (*)(Rewriter& r, Rewriter::Symbol x, Rewriter::Symbol y);

  struct Signature {
    std::size_t arity;
    std::array<Type, 2> parameters;
    Type result;
  };

  // How a letter words it. The first two are keys of messages.
  struct Words {
    std::string_view message{};
    std::string_view message_for_one{};  // where y is 1
    std::string_view period{};           // the key of the unit of time that it counts
    std::string_view sign{};             // where it has no message
    bool keeps_unit = true;
  };

  bool is_of_text() const {
    return signature.result == Type::Choice || std::ranges::count(signature.parameters, Type::Choice) != 0;
  }

  Operator id;
  Notation notation;
  std::string_view spelling;
  Signature signature;
  Evaluation (*evaluate)(std::span<const Value> arguments);
  Words words;
  Rewriting is_defined = nullptr;  // the condition for a result; null where there always is one
  // With neither of these, `batch` leaves the row to the engine, and a search may be undecided.
  std::optional<Primitive> primitive{};
  Rewriting rewriting = nullptr;
  bool is_variadic = false;  // It takes more arguments, two at a time.
  bool is_reserved = true;   // Else a relation of the base may have its name, and then hides it.
};

std::span<const Function> functions();
inline const Function& function(Operator id) { return functions()[static_cast<std::size_t>(id)]; }
const Function& function(Primitive primitive);
const Function* find_function(Notation notation, std::string_view spelling);  // null if there is none

}  // namespace hornbook
