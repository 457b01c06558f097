// DIMACS CNF, the format of SAT solvers.
#pragma once

#include "rules_lang/check/draft.hpp"

namespace hornbook {

bool is_dimacs(std::string_view text);

// Each clause becomes a rule. Unless the reading is `classical`, one that is not Horn is a Fault.
void read_dimacs(const SourceFile& file, bool classical, Draft& draft);

// In a formula about a DIMACS file, 3 is a name and -3 its negation.
void name_variables(SyntaxTree& formula, Draft& draft);

}  // namespace hornbook
