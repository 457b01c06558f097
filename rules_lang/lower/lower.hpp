// Core rules to clauses and templates.
#pragma once

#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

void lower(const CoreRules& core, Builder& builder, Diagnostics& report);

}  // namespace hornbook
