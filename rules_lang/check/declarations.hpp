// `ask`, `term`, `goal` and the name of a `let`.
#pragma once

#include "rules_lang/check/draft.hpp"

namespace hornbook {

// Returns the declaration's index. A list of codes is left without a type and its parts, until
// `complete_codes` can tell what the base does with it.
std::uint32_t declare(Node statement, Draft& draft);
void complete_codes(Node statement, std::uint32_t declaration, Type type, Draft& draft);

// A `term x = v`. It comes last, when the names and their values are known.
void declare_value(Node statement, Draft& draft);

}  // namespace hornbook
