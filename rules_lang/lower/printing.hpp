// The typed and the core form as text, for those who work on the compiler or wonder how a rule was read.
// Each leaf has its type after a colon, and each function is written before its arguments.
#pragma once

#include <string>

#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

std::string typed_text(const typed::Rules& rules, const KnowledgeBase& kb);
std::string core_text(const CoreRules& core, const KnowledgeBase& kb);

}  // namespace hornbook
