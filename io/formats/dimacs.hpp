// DIMACS CNF, the format of SAT solvers.
#pragma once

#include "rules_lang/check/draft.hpp"

namespace hornbook {

bool is_dimacs(std::string_view text);

// Each clause becomes a rule. Unless the reading is `classical`, one that is not Horn is a Fault.
void read_dimacs(const SourceFile& file, bool classical, Draft& draft);

}  // namespace hornbook
