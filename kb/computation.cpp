#include "kb/computation.hpp"

#include <algorithm>

namespace hornbook {
namespace {

std::optional<Number> combine(Operator what, const Number& left, const Number& right) {
  switch (what) {
    case Operator::Add: return left + right;
    case Operator::Subtract: return left - right;
    case Operator::Multiply: return left * right;
    case Operator::Min: return std::min(left, right);
    case Operator::Max: return std::max(left, right);
    default: return right == Number() ? std::nullopt : std::optional(left / right);
  }
}

}  // namespace

bool compare(Operator what, const Number& left, const Number& right) {
  switch (what) {
    case Operator::Less: return left < right;
    case Operator::AtMost: return left <= right;
    case Operator::Greater: return left > right;
    case Operator::AtLeast: return left >= right;
    case Operator::Equal: return left == right;
    default: return left != right;
  }
}

Value Computation::evaluate(const std::function<const Value&(Atom)>& value_of, Undefined* why) const {
  std::vector<Number> stack;
  stack.reserve(4);
  for (const Operation& next : operations) {
    if (next.what == Operator::Constant) {
      stack.push_back(next.constant);
    } else if (next.what == Operator::Operand) {
      const auto* number = std::get_if<Number>(&value_of(next.operand));
      if (number == nullptr) return {};
      stack.push_back(*number);
    } else if (next.what == Operator::Negate || next.what == Operator::Abs) {
      if (next.what == Operator::Negate || stack.back() < Number()) stack.back() = -stack.back();
    } else if (next.what >= Operator::Less) {
      return compare(next.what, stack[0], stack[1]);
    } else {
      const std::optional<Number> result = combine(next.what, stack[stack.size() - 2], stack.back());
      if (!result || result->is_too_large()) {
        if (why != nullptr) *why = result ? Undefined::TooLarge : Undefined::DivisionByZero;
        return {};
      }
      stack.pop_back();
      stack.back() = *result;
    }
  }
  return stack.back();
}

const Number* Computation::threshold() const {
  if (operations.size() != 3 || operations[2].what < Operator::Less) return nullptr;
  const bool name_first = operations[0].what == Operator::Operand;
  if (operations[1].what != (name_first ? Operator::Constant : Operator::Operand)) return nullptr;
  return &operations[name_first ? 1 : 0].constant;
}

}  // namespace hornbook
