#include "analysis/graph/valuation.hpp"

#include <algorithm>
#include "analysis/graph/circuit.hpp"

namespace hornbook {

Number nearest_to_zero(const Possible& values) {
  if (!values.choices.empty()) return values.choices.front();
  if (values.least && *values.least > Number())
    return values.is_whole ? -(-*values.least).floor() : *values.least;
  if (values.most && *values.most < Number()) return values.is_whole ? values.most->floor() : *values.most;
  return {};
}

Valuation::Valuation(const Expressions& graph, const std::map<Expr, Number>& variables) : graph_(&graph) {
  for (const auto& [variable, value] : variables) values_[variable.node()] = value;
}

const Number& Valuation::number(Expr expr) {
  if (const auto known = values_.find(expr.node()); known != values_.end()) return known->second;
  const auto is_due = [&](std::uint32_t node) { return !values_.contains(node); };
  std::vector<std::uint32_t> due = graph_->cone({&expr, 1}, is_due);
  std::erase_if(due, std::not_fn(is_due));
  const auto of_part = [&](Expr part) -> const Number& { return values_.at(part.node()); };
  const auto settle = [&](std::span<const Expr> fixpoints, Circuit circuit) {
    for (const Expr leaf : circuit.leaves) circuit.at(leaf) = holds(leaf) ? ~Lanes{} : Lanes{};
    circuit.evaluate();
    for (const Expr each : fixpoints) values_[each.node()] = Number(circuit[each][0] ? 1 : 0);
  };
  for_each_in_order(
      *graph_, due, [&](Expr next) { values_[next.node()] = evaluated(*graph_, next, of_part); }, settle);
  return values_.at(expr.node());
}

}  // namespace hornbook
