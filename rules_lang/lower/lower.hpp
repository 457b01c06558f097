// Typed rules to clauses and templates, by way of core rules.
#pragma once

#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

void lower(const typed::Rules& rules, const Selection& selected, Builder& builder, Report& report);

}  // namespace hornbook
