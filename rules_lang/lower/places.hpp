// Which goals have few decimal places in every case, as an amount has that is rounded to cents. A frame can
// give those a narrower type without a look at its rows.
#pragma once

#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

void find_goals_with_few_places(const CoreRules& core,
                                Vocabulary& names);  // sets `Vocabulary::with_few_places`

}  // namespace hornbook
