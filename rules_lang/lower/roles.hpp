// The last step of compiling: which names are inputs and goals, and the index from atoms to clauses.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

void finish_base(Draft& draft);

// In a base that uses `ask`, an input without one is often a slip.
std::vector<Atom> undeclared_inputs(const KnowledgeBase& kb);
Diagnostic undeclared_warning(const KnowledgeBase& kb, Atom input, bool with_nearest = true);

// The base's own warnings, and the first few undeclared inputs.
std::vector<Diagnostic> warnings_of(const KnowledgeBase& kb);

}  // namespace hornbook
