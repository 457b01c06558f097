// Which undeclared names are texts: those that enter a form for texts, or get their value from one.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

void infer_texts(const std::vector<Node>& statements, Draft& draft);

}  // namespace hornbook
