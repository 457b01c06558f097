// Arithmetic: the right side of a `let`, or both sides of a comparison, in postfix order.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "kb/facts.hpp"
#include "kb/literal.hpp"
#include "support/sources.hpp"

namespace hornbook {

enum class Operator : std::uint8_t {
  Constant,
  Operand,
  NoNumber,  // a variable whose constant is none
  // Of one number or date
  Negate,
  Year,
  Month,
  Day,
  Weekday,
  Abs,
  // Of two
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Power,
  Min,
  Max,
  Round,  // to a multiple of the second
  RoundUp,
  RoundDown,
  RoundHalfEven,
  AddDays,  // the count times the operation's constant, for weeks and years
  AddMonths,
  DaysBetween,
  MonthsBetween,
  YearsBetween,
  Less,
  AtMost,
  Greater,
  AtLeast,
  Equal,
  Unequal,
};

struct Operation {
  Operator what = Operator::Constant;
  Atom operand = kNone;
  Number constant{};
  Span span{};           // of an operand or a variable, so that its value can be shown in its place
  bool is_date = false;  // of a constant or an operand. Within a computation, a date is its count of days.

  Value value() const;  // of a constant
};

// Why a sum has no value, though its operands have.
enum class Undefined : std::uint8_t {
  No,
  DivisionByZero,
  TooLarge,
  FractionalPower,
  FractionalTime,
  NoSuchYear,
  NoNumber
};

struct Computation {
  std::vector<Operation> operations;
  Span span{};
  bool gives_date = false;

  // A number or a date, or yes or no for a comparison. Unknown when an operand is, or for the reason left in
  // `why`.
  Value evaluate(const std::function<const Value&(Atom)>& value_of, Undefined* why = nullptr) const;
  // The constant of a comparison between one name and one constant, else null.
  const Number* threshold() const;
  bool may_be_undefined() const;
  // The sides of a comparison.
  std::pair<std::span<const Operation>, std::span<const Operation>> sides() const;
};

bool compare(Operator what, const Number& left, const Number& right);
// Of one side of a comparison, or any other whole sum. A date stays a number.
std::optional<Number> evaluate(std::span<const Operation> operations,
                               const std::function<const Value&(Atom)>& value_of, Undefined* why = nullptr);
Operation constant_operation(const Value& number_or_date);
std::optional<Number> as_number(const Value& value);  // a date as its count of days
Value as_value(const Number& number, bool is_date);

}  // namespace hornbook
