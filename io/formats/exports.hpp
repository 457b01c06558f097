// A base for other readers. Where a target cannot express a construct, an InputError marks it.
#pragma once

#include <ostream>

#include "kb/knowledge_base.hpp"

namespace hornbook {

void write_clauses(const KnowledgeBase& kb, std::ostream& out);
// `classical`: the base was read as classical logic, so `not` in a condition is ordinary negation.
void write_dimacs(const KnowledgeBase& kb, bool classical, std::ostream& out);
void write_asp(const KnowledgeBase& kb, std::ostream& out);

// Refuses numbers, certainty, defaults and variables.
void require_propositional(const KnowledgeBase& kb, std::string_view target);

}  // namespace hornbook
