#include "analysis/solvers/splitting.hpp"

#include <algorithm>
#include "analysis/graph/range.hpp"

namespace hornbook {
namespace {

struct Bounding {
  Expr comparison;
  VariableLimit limit;
};

std::map<Expr, std::vector<Bounding>> limits_in(const Expressions& graph,
                                                const std::vector<std::uint32_t>& nodes) {
  std::map<Expr, std::vector<Bounding>> by_variable;
  for (const std::uint32_t index : nodes) {
    if (const auto limit = limit_of(graph, {2 * index}))
      by_variable[limit->variable].push_back({{2 * index}, *limit});
  }
  return by_variable;
}

}  // namespace

std::optional<std::array<Expr, 2>> halves_of(Expressions& graph, Expr condition,
                                             const std::vector<std::uint32_t>& cone, std::size_t few_limits) {
  if (cone.size() < few_limits) return std::nullopt;
  auto by_variable = limits_in(graph, cone);
  const auto most =
      std::ranges::max_element(by_variable, {}, [](const auto& each) { return each.second.size(); });
  if (most == by_variable.end() || most->second.size() < few_limits) return std::nullopt;
  std::vector<Bounding>& limits = most->second;
  std::ranges::sort(limits, {}, [](const Bounding& each) { return *each.limit.constant; });
  const Number middle = *limits[limits.size() / 2].limit.constant;
  std::map<Expr, Expr> below;
  std::map<Expr, Expr> above;
  for (const auto& [comparison, limit] : limits) {
    const bool is_high = *limit.constant >= middle;
    (is_high ? below : above)[comparison] =
        limit.what == (is_high ? Comparator::Less : Comparator::Greater) ? kTrue : kFalse;
  }
  const Expr is_below = graph.compare(Comparator::Less, most->first, graph.constant(middle));
  const std::array halves{graph.all({graph.substituted(condition, below), is_below}),
                          graph.all({graph.substituted(condition, above), !is_below})};
  const auto is_smaller = [&](Expr half) { return 4 * graph.cone({&half, 1}).size() < 3 * cone.size(); };
  return std::ranges::all_of(halves, is_smaller) ? std::optional(halves) : std::nullopt;
}

}  // namespace hornbook
