// Blocks, chains, exceptions and aggregates to core rules. Every internal relation is made here, since those
// of
// `?_` are numbered after them.
#pragma once

#include "rules_lang/check/structure.hpp"
#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

// A statement that is lowered as it stands, such as an `always`, gives a core rule with nothing in it.
std::vector<CoreRule> expand(const Structure& structure, Draft& draft);

}  // namespace hornbook
