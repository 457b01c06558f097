// A table of n bands costs a solver n² steps, as each bound bears on all the others. Halving it costs n log
// n.
#pragma once

#include <array>
#include <optional>

#include "analysis/graph/expressions.hpp"

namespace hornbook {

// How many limits on one variable each takes in its stride.
constexpr std::size_t kLimitsForZ3 = 100;
constexpr std::size_t kLimitsForSat = 1000;

// The condition below and above the middle one of a variable's many limits. Nothing if that would not shrink
// it.
std::optional<std::array<Expr, 2>> halves_of(Expressions& graph, Expr condition,
                                             const std::vector<std::uint32_t>& cone, std::size_t few_limits);

}  // namespace hornbook
