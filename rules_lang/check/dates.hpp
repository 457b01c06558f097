// Which undeclared names are dates: those that are ordered against one, or enter date arithmetic.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

bool mentions_dates(const SyntaxTree& tree);
bool infer_dates(const std::vector<Node>& statements, Draft& draft);  // whether it found any
// A `today` that is a date, and that the base neither declares nor concludes, is the clock's.
void declare_today(Draft& draft);

}  // namespace hornbook
