// `one of 01, 02` lists codes, which keep their zeros. But a base that computes with the name means numbers.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

bool lists_codes(Node declaration);
// Whether any of the statements uses the name in a sum, or compares it by size or with another number.
bool is_used_as_number(Node name, const std::vector<Node>& statements, const Draft& draft);

}  // namespace hornbook
