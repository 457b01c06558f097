// Text that has a meaning, and almost surely not the one that its author had in mind. Such a base still
// loads.
#pragma once

#include "rules_lang/check/draft.hpp"

namespace hornbook {

void warn_of_split_numbers(const SyntaxTree& tree, Diagnostics& report);  // `50,000` as two items of a list
void lint(Node statement, Draft& draft);  // the others, once each name has its role

}  // namespace hornbook
