// The last step of compiling: which names are inputs and goals, and the index from atoms to clauses.
#pragma once

#include "kb/builder.hpp"

namespace hornbook {

// It can be run again after instances have been added.
void finish_base(Builder& builder, Diagnostics& report);
void check_circular_numbers(const KnowledgeBase& kb, Diagnostics& report);
void check_circular_tests(const KnowledgeBase& kb, Diagnostics& report);  // of `x has a value`

// Says whether one atom is an input, and returns its default.
const Value& find_role(KnowledgeBase& kb, Atom atom);

}  // namespace hornbook
