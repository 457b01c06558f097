// A range has no values until its ends are known, and nothing may be ruled out for want of them.
//
// A rule that is made on demand keeps its own head open meanwhile. Any other may bring names that nothing has
// mentioned yet. So there the range counts as a list that is not given, while any of its instances lacks an
// end.
#pragma once

#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

void add_waiting_for_ranges(CoreRules& core, Builder& builder);

}  // namespace hornbook
