// cannot-fire and redundant.
#pragma once

#include "analysis/check/case_findings.hpp"
#include "analysis/search/case_space.hpp"

namespace hornbook {

// Returns the rules that fired in no small case, but might in a larger one.
std::vector<std::string> check_rules(const SmallWorld& world, bool is_always_consistent,
                                     CaseFindings& findings, Budget& budget);

}  // namespace hornbook
