// The ways that change just one input, found with the engine alone. That works on a base of any size and with
// any forms.
#pragma once

#include "analysis/need/need.hpp"

namespace hornbook {

bool is_large(const KnowledgeBase& kb);  // for a solver
// Those that may change, and that the target rests on. Known amounts come first.
std::vector<Atom> free_inputs(const Need& need, const NeedLimits& limits);
void find_single_changes(Need& need, const NeedLimits& limits, const std::vector<Atom>& inputs);

}  // namespace hornbook
