// The numbers, or the dates, between two ends.
#pragma once

#include <optional>
#include <string>

#include "analysis/graph/expressions.hpp"
#include "kb/number.hpp"
#include "kb/types.hpp"

namespace hornbook {

struct Range {
  std::optional<Number> low{};
  std::optional<Number> high{};
  bool includes_low = true;
  bool includes_high = true;

  bool is_point() const { return low && low == high; }
  bool contains(const Number& number) const;
  Range of_whole_numbers() const;                    // from its first to its last
  std::string text(Type type = Type::Number) const;  // "at least 18 and below 65"
};

// The value of a variable within the range that is nearest to zero, and whole if it can be. Else nothing.
std::optional<Number> simplest_in(const Range& range, const Possible& values);

// A variable against a constant.
struct VariableLimit {
  Expr variable;
  Comparator what;  // Less, Greater or Equal
  const Number* constant;
};

std::optional<VariableLimit> limit_of(const Expressions& graph, Expr comparison);  // not negated
std::optional<VariableLimit> limit_on_any_number(const Expressions& graph, Expr comparison);
bool has_cycle(const Expressions& graph, std::span<const std::uint32_t> nodes);
bool has_arithmetic(const Expressions& graph,
                    std::span<const std::uint32_t> nodes);  // more than logic and limits

}  // namespace hornbook
