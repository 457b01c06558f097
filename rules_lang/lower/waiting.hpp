// A range has no values until its ends are known, and a nested list none until it is given. Nothing may be
// ruled out for want of them.
//
// So a rule that has one gets a second rule, which keeps its heads open meanwhile. That has those of its
// conditions which can be told by then, so nobody is asked for the jobs of a child whom the rule leaves out.
// It cannot be written for a head that has the member as an argument. Then all of that predicate waits, as it
// would for a plain list: for a nested list, its owner's names, and for a range, every one.
#pragma once

#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

void add_waiting_rules(CoreRules& core, Builder& builder);

}  // namespace hornbook
