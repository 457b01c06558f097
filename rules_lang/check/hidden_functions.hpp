// A new function must not change what an older base means. So its name stays a relation of any base that
// declares, gives or concludes it, or applies it to a variable that is not known to hold a number.
#pragma once

#include <span>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

void hide_stated_functions(std::span<const Node> statements, Draft& draft);
bool hide_functions_of_constants(std::span<const Node> statements,
                                 Draft& draft);  // once variables have types; true if any

}  // namespace hornbook
