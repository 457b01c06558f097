// `ask`, `term`, `goal` and the name of a `let`.
#pragma once

#include "rules_lang/check/draft.hpp"
#include "rules_lang/check/structure.hpp"

namespace hornbook {

// Returns the declaration's index. A list of codes is left without a type and its parts, until
// `complete_codes` can tell what the base does with it.
std::uint32_t declare(Node statement, Draft& draft);
void complete_codes(Node statement, std::uint32_t declaration, Type type, Draft& draft);

// A `term x = v`. It comes last, when the names and their values are known.
void declare_value(Node statement, Draft& draft);

// The name that a goal's `when` concludes. It has those arguments of the goal that the condition speaks of.
typed::Name shown_goal(const WrittenRule& when, Draft& draft);

}  // namespace hornbook
