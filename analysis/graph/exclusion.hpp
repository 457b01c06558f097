// A solver takes n² steps to see that no two of a table's n rows apply together. Sorting sees it at once.
//
// Each condition plainly keeps some numbers within ranges, as a row does its keys. The conditions are sorted
// by their range for one number, and cut wherever the ranges leave a gap. Each piece is then cut by the next.
#pragma once

#include <vector>

#include "analysis/graph/expressions.hpp"

namespace hornbook {

constexpr std::size_t kManyRivals = 64;  // Fewer are left in one group.

// Places in `conditions`, ascending. Two can only hold together if they share a group. No group has just one.
std::vector<std::vector<std::size_t>> groups_that_may_meet(const Expressions& graph,
                                                           const std::vector<Expr>& conditions);

}  // namespace hornbook
