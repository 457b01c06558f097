#include "analysis/solvers/splitting.hpp"

#include <algorithm>

namespace hornbook {
namespace {

constexpr std::size_t kFewLimits = 100;

// A comparison of a variable with a constant.
struct Limit {
  Expr comparison;
  Expr constant;
};

std::map<Expr, std::vector<Limit>> limits_in(const Expressions& graph,
                                             const std::vector<std::uint32_t>& nodes) {
  std::map<Expr, std::vector<Limit>> by_variable;
  for (const std::uint32_t index : nodes) {
    const Expressions::Node& node = graph.node(index);
    if (node.kind != Expressions::Kind::Less && node.kind != Expressions::Kind::Equal) continue;
    for (const std::size_t side : {0U, 1U}) {
      if (graph[node.parts[side]].kind == Expressions::Kind::Variable &&
          graph.value(node.parts[1 - side]) != nullptr)
        by_variable[node.parts[side]].push_back({{2 * index}, node.parts[1 - side]});
    }
  }
  return by_variable;
}

}  // namespace

std::optional<std::array<Expr, 2>> halves_of(Expressions& graph, Expr condition) {
  const std::vector<std::uint32_t> nodes = graph.cone({&condition, 1});
  if (nodes.size() < kFewLimits) return std::nullopt;
  auto by_variable = limits_in(graph, nodes);
  const auto most =
      std::ranges::max_element(by_variable, {}, [](const auto& each) { return each.second.size(); });
  if (most == by_variable.end() || most->second.size() < kFewLimits) return std::nullopt;
  std::vector<Limit>& limits = most->second;
  std::ranges::sort(limits, {}, [&](const Limit& limit) { return *graph.value(limit.constant); });
  const Expr middle = limits[limits.size() / 2].constant;
  std::map<Expr, Expr> below;
  std::map<Expr, Expr> above;
  for (const auto& [comparison, constant] : limits) {
    const bool is_order = graph[comparison].kind == Expressions::Kind::Less;
    const bool is_ceiling = graph[comparison].parts[1] == constant;
    const bool is_high = *graph.value(constant) >= *graph.value(middle);
    (is_high ? below : above)[comparison] = is_order && is_ceiling == is_high ? kTrue : kFalse;
  }
  const Expr is_below = graph.compare(Comparator::Less, most->first, middle);
  const std::array halves{graph.all({graph.substituted(condition, below), is_below}),
                          graph.all({graph.substituted(condition, above), !is_below})};
  const auto is_smaller = [&](Expr half) { return 4 * graph.cone({&half, 1}).size() < 3 * nodes.size(); };
  return std::ranges::all_of(halves, is_smaller) ? std::optional(halves) : std::nullopt;
}

}  // namespace hornbook
