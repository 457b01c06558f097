#include "analysis/graph/case_lanes.hpp"

#include <algorithm>
#include <set>

namespace hornbook {

CaseLanes::CaseLanes(const Expressions& graph, std::span<const Expr> roots)
    : circuit(graph, roots), graph_(&graph) {
  for (const Expr leaf : circuit.leaves) {
    if (const std::optional<VariableLimit> limit = limit_of(graph, leaf)) {
      limits_.emplace(limit->variable, std::pair(leaf, *limit));
    } else if (graph[leaf].kind != Expressions::Kind::Flag) {
      opaque_.push_back(leaf);
    }
  }
}

std::vector<Expr> CaseLanes::limits_on(Expr variable) const {
  std::vector<Expr> leaves;
  for (auto [each, end] = limits_.equal_range(variable); each != end; ++each)
    leaves.push_back(each->second.first);
  return leaves;
}

std::vector<Number> CaseLanes::values_worth_trying(Expr variable) const {
  std::set<Number> points;
  for (auto [each, end] = limits_.equal_range(variable); each != end; ++each)
    points.insert(*each->second.second.constant);
  std::vector<Number> values;
  const auto add = [&](const Range& range) {
    if (std::optional<Number> value = simplest_in(range, graph_->values(variable)))
      values.push_back(*std::move(value));
  };
  std::optional<Number> previous;
  for (const Number& point : points) {
    add({std::exchange(previous, point), point, false, false});
    add({point, point});
  }
  add({previous, std::nullopt, false, false});
  return values;
}

void CaseLanes::set(Expr leaf, bool holds, const Lanes& lanes) {
  const std::uint32_t wire = leaf.node() == kTrue.node() ? kNone : circuit.wire_of(leaf);
  if (wire == kNone) return;
  circuit.wires[wire] = circuit.wires[wire] & ~lanes;
  if (holds) circuit.wires[wire] |= lanes;
}

void CaseLanes::set(Expr variable, const Number& value, const Lanes& lanes) {
  for (auto [each, end] = limits_.equal_range(variable); each != end; ++each) {
    const auto& [leaf, limit] = each->second;
    set(leaf, holds(limit.what, value <=> *limit.constant), lanes);
  }
}

void CaseLanes::set(Expr variable, std::span<const Number> ascending, std::span<const Lanes> picks) {
  std::vector<Lanes> before(ascending.size() + 1);  // by place: the lanes of the values before it
  for (std::size_t i = 0; i < ascending.size(); ++i) (before[i + 1] = before[i]) |= picks[i];
  for (auto [each, end] = limits_.equal_range(variable); each != end; ++each) {
    const auto& [leaf, limit] = each->second;
    const auto [first, last] = std::equal_range(ascending.begin(), ascending.end(), *limit.constant);
    const Lanes& less = before[static_cast<std::size_t>(first - ascending.begin())];
    const Lanes& at_most = before[static_cast<std::size_t>(last - ascending.begin())];
    circuit.at(leaf) = limit.what == Comparator::Less
                           ? less
                           : (limit.what == Comparator::Equal ? at_most & ~less : ~at_most);
  }
}

}  // namespace hornbook
