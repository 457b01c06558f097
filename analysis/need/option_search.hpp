// The search behind `need`. Each input that may change is a decision variable: a flag for "it is changed",
// and its new value. The solver is asked for a case with at most k of those flags, for growing k.
#pragma once

#include "analysis/need/need.hpp"

namespace hornbook {

// `members` are those that a list may get.
void search_options(Need& need, const NeedLimits& limits, const std::vector<Atom>& members = {});

}  // namespace hornbook
