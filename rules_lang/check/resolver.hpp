// Checked syntax to the typed form. Each aggregate gets an internal name, and each exception its target.
#pragma once

#include "rules_lang/check/draft.hpp"
#include "rules_lang/check/structure.hpp"

namespace hornbook {

typed::Rules resolve(const Structure& structure, Draft& draft);

}  // namespace hornbook
