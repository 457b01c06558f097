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
  const auto settle = [&](std::span<const Expr> fixpoints, Circuit circuit) {
    for (const Expr leaf : circuit.leaves) circuit.at(leaf) = holds(leaf) ? ~Lanes{} : Lanes{};
    circuit.evaluate();
    for (const Expr each : fixpoints) values_[each.node()] = Number(circuit[each][0] ? 1 : 0);
  };
  for_each_in_order(
      *graph_, due, [&](Expr next) { values_[next.node()] = evaluated(next); }, settle);
  return values_.at(expr.node());
}

Number Valuation::evaluated(Expr expr) const {
  using enum Expressions::Kind;
  const Expressions::Node& node = (*graph_)[expr];
  const auto part = [&](std::size_t place) -> const Number& { return values_.at(node.parts[place].node()); };
  const auto is_true = [&](Expr each) { return (values_.at(each.node()) == Number(1)) != each.is_negated(); };
  const auto truth = [](bool holds) { return Number(holds ? 1 : 0); };
  switch (node.kind) {
    case Least:
    case Greatest:  // They come with their cycle.
    case Flag: return truth(false);
    case All: return truth(std::ranges::all_of(node.parts, is_true));
    case Less: return truth(part(0) < part(1));
    case Equal: return truth(part(0) == part(1));
    case IsWhole: return truth(part(0).is_whole());
    case Constant: return *graph_->value(expr);
    case Variable: return nearest_to_zero(graph_->values(expr));
    case Choose: return part(is_true(node.parts[0]) ? 1 : 2);
    case Apply:
    case Call: break;
  }
  return applied(node, part(0), part(1));
}

}  // namespace hornbook
