// The unknown inputs that an undecided goal waits for.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/session.hpp"

namespace hornbook {

// Those that a rule which can still apply leads to, in the order of the rules. Some may be unable to matter.
// Each name that is looked at is taken off the budget, and there is no answer once that is spent.
std::optional<std::vector<Atom>> open_inputs(const Session& session, std::span<const Atom> goals,
                                             std::size_t& budget);

}  // namespace hornbook
