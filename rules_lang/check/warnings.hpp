// What is allowed in a base, and probably a slip.
#pragma once

#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

// In a base that uses `ask`, an input without one is often a slip.
std::vector<Atom> undeclared_inputs(const KnowledgeBase& kb);
Diagnostic undeclared_warning(const KnowledgeBase& kb, Atom input, bool with_nearest = true);

// The base's own warnings, and the first few undeclared inputs.
std::vector<Diagnostic> warnings_of(const KnowledgeBase& kb);

}  // namespace hornbook
