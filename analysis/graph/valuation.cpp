#include "analysis/graph/valuation.hpp"

#include <algorithm>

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
  for (std::vector<Expr> open{expr}; !open.empty();) {
    const Expr next = open.back();
    const std::size_t before = open.size();
    const auto is_due = [&](Expr each) { return !values_.contains(each.node()); };
    if (is_due(next)) std::ranges::copy_if((*graph_)[next].parts, std::back_inserter(open), is_due);
    if (open.size() != before) continue;
    if (is_due(next)) values_[next.node()] = worked_out(next);
    open.pop_back();
  }
  return values_.at(expr.node());
}

Number Valuation::worked_out(Expr expr) const {
  using enum Expressions::Kind;
  const Expressions::Node& node = (*graph_)[expr];
  const auto part = [&](std::size_t place) -> const Number& { return values_.at(node.parts[place].node()); };
  const auto is_true = [&](Expr each) { return (values_.at(each.node()) == Number(1)) != each.is_negated(); };
  const auto truth = [](bool holds) { return Number(holds ? 1 : 0); };
  switch (node.kind) {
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
