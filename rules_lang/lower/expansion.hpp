// Blocks, chains, exceptions and aggregates to core rules.
//
// A later link of a chain holds only where no earlier one does. One internal name says "this link or one
// before it applies", so a chain of n links costs n rules and not n². The last internal relations are made
// here, since those of `?_` are numbered after them.
#pragma once

#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

CoreRules expand(const typed::Rules& rules, const Selection& selected, Builder& builder, Diagnostics& report);

}  // namespace hornbook
