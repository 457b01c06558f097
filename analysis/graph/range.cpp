#include "analysis/graph/range.hpp"

#include <algorithm>
#include "kb/computation.hpp"

namespace hornbook {

bool Range::contains(const Number& number) const {
  return (!low || number > *low || (includes_low && number == *low)) &&
         (!high || number < *high || (includes_high && number == *high));
}

Range Range::of_whole_numbers() const {
  Range whole;
  if (low) whole.low = includes_low ? -(-*low).floor() : low->floor() + Number(1);
  if (high) whole.high = includes_high ? high->floor() : -(-*high).floor() - Number(1);
  return whole;
}

std::string Range::text(Type type) const {
  const auto end = [&](Comparator kind, const Number& at) {
    return std::string(scale_of(type).words(kind).english) + " " + value_text(decoded(at, type));
  };
  const std::string from = low ? end(lower_limit(includes_low), *low) : "";
  const std::string to = high ? end(upper_limit(includes_high), *high) : "";
  if (low && high) return from + " and " + to;
  if (low || high) return from + to;
  return "any " + std::string(descriptor(type).name);
}

std::optional<Number> simplest_in(const Range& range, const Possible& values) {
  if (!values.choices.empty()) {
    const auto is_within = [&](const Number& each) { return range.contains(each); };
    const Range upward{.low = range.low, .includes_low = range.includes_low};
    const auto first = values.has_sorted_choices()
                           ? std::ranges::partition_point(
                                 values.choices, [&](const Number& each) { return !upward.contains(each); })
                           : std::ranges::find_if(values.choices, is_within);
    return first != values.choices.end() && is_within(*first) ? std::optional(*first) : std::nullopt;
  }
  Range within = range;
  if (values.least && (!range.low || *range.low < *values.least))
    std::tie(within.low, within.includes_low) = std::pair(values.least, true);
  if (values.most && (!range.high || *range.high > *values.most))
    std::tie(within.high, within.includes_high) = std::pair(values.most, true);
  const Range whole = within.of_whole_numbers();
  Number best = std::min(std::max(Number(), whole.low.value_or(Number())),
                         whole.high.value_or(whole.low.value_or(Number())));
  if (!whole.high) best = std::max(best, Number());
  if (!within.contains(best) && !values.is_whole && within.low && within.high)
    best = (*within.low + *within.high) / Number(2);
  return within.contains(best) ? std::optional(best) : std::nullopt;
}

std::optional<VariableLimit> limit_on_any_number(const Expressions& graph, Expr comparison) {
  const Expressions::Node& node = graph[comparison];
  if (node.kind != Expressions::Kind::Less && node.kind != Expressions::Kind::Equal) return std::nullopt;
  const Comparator what = node.kind == Expressions::Kind::Less ? Comparator::Less : Comparator::Equal;
  for (const std::size_t side : {0U, 1U}) {
    const Number* constant = graph.value(node.parts[1 - side]);
    if (constant != nullptr)
      return VariableLimit{node.parts[side], side == 0 ? what : mirrored(what), constant};
  }
  return std::nullopt;
}

std::optional<VariableLimit> limit_of(const Expressions& graph, Expr comparison) {
  const std::optional<VariableLimit> limit = limit_on_any_number(graph, comparison);
  return limit && graph[limit->variable].kind == Expressions::Kind::Variable ? limit : std::nullopt;
}

bool has_cycle(const Expressions& graph, std::span<const std::uint32_t> nodes) {
  return std::ranges::any_of(nodes, [&](std::uint32_t index) { return graph.node(index).is_fixpoint(); });
}

bool has_arithmetic(const Expressions& graph, std::span<const std::uint32_t> nodes) {
  return !std::ranges::all_of(nodes, [&](std::uint32_t index) {
    const Expressions::Node& node = graph.node(index);
    return node.is_gate() || node.parts.empty() || limit_of(graph, {2 * index});
  });
}

}  // namespace hornbook
