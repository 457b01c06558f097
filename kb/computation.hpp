// Arithmetic: the right side of a `let`, or both sides of a comparison, in postfix order.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "kb/facts.hpp"
#include "kb/literal.hpp"
#include "source/sources.hpp"

namespace hornbook {

enum class Operator : std::uint8_t {
  Constant,
  Operand,
  Negate,
  Abs,
  Add,
  Subtract,
  Multiply,
  Divide,
  Min,
  Max,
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
  Span span{};  // of an operand or a variable, so that its value can be shown in its place
};

// Why a sum has no value, though its operands have.
enum class Undefined : std::uint8_t { No, DivisionByZero, TooLarge };

struct Computation {
  std::vector<Operation> operations;
  Span span{};

  // A number, or yes or no for a comparison. Unknown when an operand is, or for the reason left in `why`.
  Value evaluate(const std::function<const Value&(Atom)>& value_of, Undefined* why = nullptr) const;
  // The constant of a comparison between one name and one constant, else null.
  const Number* threshold() const;
};

bool compare(Operator what, const Number& left, const Number& right);

}  // namespace hornbook
