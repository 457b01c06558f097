#include "rules_lang/lower/equations.hpp"

#include <algorithm>

namespace hornbook {
namespace {

bool is_variable(const Operation& operation, std::uint32_t variable) {
  return operation.is_variable() && operation.operand == variable;
}

// The variable's factor in "left minus right": 1 or -1. It is 0 unless the variable stands once, and is only
// added or subtracted.
int factor_of(const Computation& equation, std::uint32_t variable) {
  const auto is_it = [&](const Operation& each) { return is_variable(each, variable); };
  if (std::ranges::count_if(equation.operations, is_it) != 1) return 0;
  std::vector<int> stack;
  for (const Operation& operation : equation.operations) {
    if (operation.kind != Operation::Kind::Call) {
      stack.push_back(is_it(operation) ? 1 : 0);
    } else if (function(operation.callee).signature.arity == 1) {
      stack.back() *= operation.calls(Operator::Negate) ? -1 : 0;
    } else {
      const int right = operation.calls(Operator::Subtract) ? -stack.back() : stack.back();
      stack.pop_back();
      stack.back() =
          operation.calls(Operator::Add) || operation.calls(Operator::Subtract) ? stack.back() + right : 0;
    }
  }
  return stack.front() - stack.back();
}

}  // namespace

void solve_for_variables(Filter& filter) {
  if (filter.identity.size() == 2 && filter.wanted && filter.identity[0] != filter.identity[1]) {
    for (const std::size_t side : {0U, 1U}) {
      if (filter.identity[side].kind == Term::Kind::Variable)
        filter.solutions.push_back({filter.identity[side].id, filter.identity[1 - side]});
    }
  }
  if (!filter.identity.empty() || filter.divides || !filter.wanted) return;
  const auto is_number = [](const Operation& each) { return each.type == Type::Number; };
  if (filter.computation.comparator != Comparator::Equal ||
      !std::ranges::all_of(filter.computation.operations, is_number))
    return;
  for (std::uint32_t variable = 0; variable < 64 && filter.variables >> variable != 0; ++variable) {
    const int sign = factor_of(filter.computation, variable);
    if (sign == 0) continue;
    Computation sum{filter.computation.operations};
    std::ranges::replace_if(
        sum.operations, [&](const Operation& each) { return is_variable(each, variable); },
        Operation::of(Number()));
    sum.operations.push_back(Operation::call(Operator::Subtract));
    if (sign > 0) sum.operations.push_back(Operation::call(Operator::Negate));
    filter.solutions.push_back({variable, {}, std::move(sum)});
  }
}

}  // namespace hornbook
