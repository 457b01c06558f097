// The values of expressions in one case. Each node is evaluated once, when it is first wanted.
#pragma once

#include <algorithm>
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
  const Expressions* graph_;
  std::unordered_map<std::uint32_t, Number> values_;  // by node
};

Number nearest_to_zero(const Possible& values);

// The value of a node from those of its parts, where 1 is true. Nothing has set a flag or a variable.
template <class ValueOf>
Number evaluated(const Expressions& graph, Expr expr, ValueOf value_of) {
  using enum Expressions::Kind;
  const Expressions::Node& node = graph[expr];
  const auto part = [&](std::size_t place) -> const Number& { return value_of(node.parts[place]); };
  const auto is_true = [&](Expr each) { return (value_of(each).small_whole() == 1) != each.is_negated(); };
  const auto truth = [](bool holds) { return Number(holds ? 1 : 0); };
  switch (node.kind) {
    case Least:
    case Greatest:  // They come with their cycle.
    case Flag: return truth(false);
    case All: return truth(std::ranges::all_of(node.parts, is_true));
    case Less: return truth(part(0) < part(1));
    case Equal: return truth(part(0) == part(1));
    case IsWhole: return truth(part(0).is_whole());
    case Constant: return *graph.value(expr);
    case Variable: return nearest_to_zero(graph.values(expr));
    case Choose: return part(is_true(node.parts[0]) ? 1 : 2);
    case Apply:
    case Call: break;
  }
  return applied(node, part(0), part(1));
}

}  // namespace hornbook
