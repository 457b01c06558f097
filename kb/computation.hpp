// An expression, or a comparison of two, in postfix order.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kb/functions.hpp"
#include "kb/literal.hpp"
#include "support/sources.hpp"

namespace hornbook {

struct Operation {
  enum class Kind : std::uint8_t {
    Constant,  // It is unknown where a variable held a word in place of a number.
    Operand,
    Variable,  // until its rule has an instance
    Call,
  };

  Kind kind = Kind::Constant;
  Operator callee = Operator::Add;
  Type type = Type::Number;  // of its result; undecided for variables that may be of any one ordered type
  std::uint32_t operand = kNone;  // an atom, or the number of a variable
  Value constant{};
  Span span{};  // of an operand or a variable, so that its value can be shown in its place

  static Operation of(Value constant) {
    const Type type = type_of(constant);
    return {.type = type, .constant = std::move(constant)};
  }
  static Operation call(Operator callee, Type result = Type::Number) { return {Kind::Call, callee, result}; }

  bool is_operand() const { return kind == Kind::Operand; }
  Atom atom() const { return Atom(operand); }  // of an operand, once its rule is lowered
  bool is_variable() const { return kind == Kind::Variable; }
  bool calls(Operator wanted) const { return kind == Kind::Call && callee == wanted; }
  bool rounds() const { return kind == Kind::Call && function(callee).notation == Notation::Rounding; }
};

using Operations = std::span<const Operation>;
using OperandValues = std::function<const Value&(Atom operand)>;

// Unknown where an operand is, or else for the reason that it gives.
Evaluation evaluate(Operations expression, const OperandValues& value_of);

std::size_t start_of(Operations expression, std::size_t last);  // of the part that ends there

inline Atom lone_operand(Operations expression) {
  return expression.size() == 1 && expression[0].is_operand() ? expression[0].atom() : kNone;
}

struct Computation {
  std::vector<Operation> operations;
  Span span{};
  std::optional<Comparator> comparator{};
  std::uint32_t right_start = 0;  // of a comparison
  bool keeps_case = false;        // of the texts that it compares
  bool is_left_only = false;      // Its span is that of the left side, and the right is a constant.
  bool is_key = false;            // It compares the key of a lookup with the value found.

  Evaluation evaluate(const OperandValues& value_of) const;  // A comparison gives yes or no.

  // The constant of a comparison between one name and one constant, else null.
  const Value* threshold() const;
  bool may_be_undefined() const;
  bool has_variable() const;
  bool is_of_texts() const { return operations.back().type == Type::Choice; }
  bool works_on_texts() const;  // It does more than copy them, or test whether they are the same.

  Operations left() const { return Operations(operations).first(right_start); }
  Operations right() const { return Operations(operations).subspan(right_start); }
  Comparator compares_by() const { return comparator.value_or(Comparator::Equal); }  // of a comparison
};

}  // namespace hornbook
