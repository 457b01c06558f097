#include "rules_lang/lower/equations.hpp"

#include <algorithm>

namespace hornbook {
namespace {

bool is_variable(const Operation& operation, std::uint32_t variable) {
  return operation.what == Operator::Operand && operation.operand == variable;
}

// The variable's factor in "left minus right": 1 or -1. It is 0 unless the variable stands once, and is only
// added or subtracted.
int sign_of(const Computation& equation, std::uint32_t variable) {
  const auto is_it = [&](const Operation& each) { return is_variable(each, variable); };
  if (std::ranges::count_if(equation.operations, is_it) != 1) return 0;
  std::vector<int> stack;
  for (const Operation& operation : equation.operations) {
    if (operation.what <= Operator::NoNumber) {
      stack.push_back(is_it(operation) ? 1 : 0);
    } else if (operation.what <= Operator::Abs) {
      stack.back() *= operation.what == Operator::Negate ? -1 : 0;
    } else {
      const int right = stack.back();
      stack.pop_back();
      const bool subtracts =
          operation.what == Operator::Subtract || &operation == &equation.operations.back();
      stack.back() =
          subtracts ? stack.back() - right : (operation.what == Operator::Add ? stack.back() + right : 0);
    }
  }
  return stack.back();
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
  if (std::ranges::any_of(filter.computation.operations, &Operation::is_date)) return;
  if (filter.computation.operations.back().what != Operator::Equal) return;
  for (std::uint32_t variable = 0; variable < 64 && filter.variables >> variable != 0; ++variable) {
    const int sign = sign_of(filter.computation, variable);
    if (sign == 0) continue;
    Computation sum = filter.computation;
    std::ranges::replace_if(
        sum.operations, [&](const Operation& each) { return is_variable(each, variable); }, Operation{});
    sum.operations.back().what = Operator::Subtract;
    if (sign > 0) sum.operations.push_back({Operator::Negate});
    filter.solutions.push_back({variable, {}, std::move(sum)});
  }
}

}  // namespace hornbook
