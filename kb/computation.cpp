#include "kb/computation.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include "support/text.hpp"

namespace hornbook {

Evaluation evaluate(Operations expression, const OperandValues& value_of) {
  boost::container::small_vector<Value, 6> stack;
  for (const Operation& next : expression) {
    switch (next.kind) {
      case Operation::Kind::Constant:
        if (!is_known(next.constant)) return {.why_undefined = "has a word in place of a number"};
        stack.push_back(next.constant);
        break;
      case Operation::Kind::Operand:
      case Operation::Kind::Variable: {
        const Value& value = value_of(next.atom());
        if (!is_known(value) || (next.type != kAnyOrdered && type_of(value) != next.type)) return {};
        stack.push_back(value);
        break;
      }
      case Operation::Kind::Call: {
        const Function& row = function(next.callee);
        const std::span arguments = std::span(stack.data(), stack.size()).last(row.signature.arity);
        if (next.type == kAnyOrdered && type_of(arguments.front()) != type_of(arguments.back())) return {};
        Evaluation result = row.evaluate(arguments);
        if (!is_known(result.value)) return result;
        arguments.front() = std::move(result.value);
        stack.resize(stack.size() + 1 - arguments.size());
        break;
      }
    }
  }
  return {std::move(stack.back())};
}

Evaluation Computation::evaluate(const OperandValues& value_of) const {
  if (!comparator) return hornbook::evaluate(operations, value_of);
  Evaluation one = hornbook::evaluate(left(), value_of);
  if (!is_known(one.value)) return one;
  Evaluation other = hornbook::evaluate(right(), value_of);
  if (type_of(one.value) != type_of(other.value)) return {.why_undefined = other.why_undefined};
  for (Value* side : {&one.value, &other.value}) {
    if (auto* text = std::get_if<std::string>(side)) *text = keeps_case ? composed(*text) : folded(*text);
  }
  return {holds(*comparator, one.value <=> other.value)};
}

const Value* Computation::threshold() const {
  if (!comparator || operations.size() != 2) return nullptr;
  const bool is_name_first = operations[0].is_operand();
  const Operation& name = operations[is_name_first ? 0 : 1];
  const Operation& limit = operations[is_name_first ? 1 : 0];
  return name.is_operand() && limit.kind == Operation::Kind::Constant ? &limit.constant : nullptr;
}

bool Computation::may_be_undefined() const {
  return std::ranges::any_of(operations, [](const Operation& each) {
    return each.kind == Operation::Kind::Call &&
           (function(each.callee).is_defined != nullptr || function(each.callee).is_of_text());
  });
}

bool Computation::works_on_texts() const {
  return (is_of_texts() && comparator && !is_equality(*comparator)) ||
         std::ranges::any_of(operations, [](const Operation& each) {
           return each.kind == Operation::Kind::Call && function(each.callee).is_of_text();
         });
}

bool Computation::has_variable() const { return std::ranges::any_of(operations, &Operation::is_variable); }

std::size_t start_of(Operations expression, std::size_t last) {
  for (std::size_t wanted = 1;; --last) {
    if (expression[last].kind == Operation::Kind::Call)
      wanted += function(expression[last].callee).signature.arity;
    if (--wanted == 0) return last;
  }
}

}  // namespace hornbook
