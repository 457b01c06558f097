#include "analysis/graph/exclusion.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/graph/range.hpp"

namespace hornbook {
namespace {

// A point on the line, or the place just beside one.
struct Mark {
  int infinity = 0;  // -1 or 1 at the ends of the line
  Number at{};
  int side = 0;

  auto operator<=>(const Mark&) const = default;
};

struct Stretch {
  Mark low{-1};
  Mark high{1};
};

using Stretches = std::map<Expr, Stretch>;  // by number
using Group = std::vector<std::size_t>;

Stretches stretch_of(const VariableLimit& limit, bool holds) {
  const auto mark = [&](int side) { return Mark{0, *limit.constant, holds ? side : 0}; };
  if (limit.what == Comparator::Equal)
    return holds ? Stretches{{limit.variable, {mark(0), mark(0)}}} : Stretches{};
  const Mark end = mark(limit.what == Comparator::Less ? -1 : 1);
  return {{limit.variable,
           (limit.what == Comparator::Less) == holds ? Stretch{.high = end} : Stretch{.low = end}}};
}

Stretches stretches_of(const Expressions& graph, Expr condition, int depth = 0) {
  constexpr int kDeepest = 4;
  if (const std::optional<VariableLimit> limit = limit_on_any_number(graph, condition))
    return stretch_of(*limit, !condition.is_negated());
  const Expressions::Node& node = graph[condition];
  if (node.kind != Expressions::Kind::All || depth == kDeepest || node.parts.size() > kManyRivals) return {};
  Stretches found;
  for (const Expr part : node.parts) {
    const Stretches own = stretches_of(graph, condition.is_negated() ? !part : part, depth + 1);
    if (!condition.is_negated() || part == node.parts.front()) {
      for (const auto& [number, stretch] : own)
        found[number] = {std::max(found[number].low, stretch.low),
                         std::min(found[number].high, stretch.high)};
      continue;
    }
    std::erase_if(found, [&](const auto& each) { return !own.contains(each.first); });
    for (auto& [number, stretch] : found)
      stretch = {std::min(stretch.low, own.at(number).low), std::max(stretch.high, own.at(number).high)};
  }
  return found;
}

// Empty unless some number cuts it.
std::vector<Group> pieces_of(Group group, const std::vector<Stretches>& stretches) {
  for (const auto& each : stretches[group.front()]) {
    const Expr number = each.first;
    const auto stretch = [&](std::size_t place) {
      return stretches[place].contains(number) ? stretches[place].at(number) : Stretch{};
    };
    std::ranges::sort(group, {}, [&](std::size_t place) { return stretch(place).low; });
    std::vector<Group> pieces;
    Mark reach{-1};
    for (const std::size_t place : group) {
      if (pieces.empty() || stretch(place).low > reach) pieces.emplace_back();
      pieces.back().push_back(place);
      reach = std::max(reach, stretch(place).high);
    }
    if (pieces.size() > 1) return pieces;
  }
  return {};
}

}  // namespace

std::vector<Group> groups_that_may_meet(const Expressions& graph, const std::vector<Expr>& conditions) {
  Group all(conditions.size());
  std::iota(all.begin(), all.end(), 0U);
  if (all.size() < 2) return {};
  if (all.size() < kManyRivals) return {all};
  std::erase_if(all, [&](std::size_t place) { return conditions[place] == kFalse; });
  std::vector<Stretches> stretches;
  for (const Expr condition : conditions) stretches.push_back(stretches_of(graph, condition));
  std::vector<Group> groups;
  for (std::vector<Group> open{std::move(all)}; !open.empty();) {
    Group group = std::move(open.back());
    open.pop_back();
    if (group.size() < 2) continue;
    std::vector<Group> pieces = pieces_of(group, stretches);
    if (pieces.empty()) std::ranges::sort(groups.emplace_back(std::move(group)));
    std::ranges::move(pieces, std::back_inserter(open));
  }
  std::ranges::sort(groups);
  return groups;
}

}  // namespace hornbook
