// A table of n bands costs a solver n² steps, as each bound bears on all the others. Halving it costs n log
// n.
#pragma once

#include <array>
#include <optional>

#include "analysis/graph/expressions.hpp"

namespace hornbook {

// The condition below and above the middle one of a variable's many limits. Nothing if that would not shrink
// it.
std::optional<std::array<Expr, 2>> halves_of(Expressions& graph, Expr condition);

}  // namespace hornbook
