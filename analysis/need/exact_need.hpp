// `need` over exact numbers.
#pragma once

#include "analysis/need/need.hpp"

namespace hornbook {

// Gives ranges to the options that `need` has already, and finds the rest. `members` are those that a list
// may get.
void search_exactly(Need& need, const NeedLimits& limits, const std::vector<Atom>& members = {});

}  // namespace hornbook
