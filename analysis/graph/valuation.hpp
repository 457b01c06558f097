// The values of expressions in one case. Each node is evaluated once, when it is first wanted.
#pragma once

#include <unordered_map>

#include "analysis/graph/expressions.hpp"

namespace hornbook {

class Valuation {
 public:
  // A flag that is not among `variables` is false, and a number is as near to zero as it can be. 1 is true.
  explicit Valuation(const Expressions& graph, const std::map<Expr, Number>& variables = {});

  bool holds(Expr condition) { return (number(condition) == Number(1)) != condition.is_negated(); }
  const Number& number(Expr expr);

 private:
  Number evaluated(Expr expr) const;

  const Expressions* graph_;
  std::unordered_map<std::uint32_t, Number> values_;  // by node
};

Number nearest_to_zero(const Possible& values);

}  // namespace hornbook
