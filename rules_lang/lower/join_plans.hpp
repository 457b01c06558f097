// From the disjuncts of all rules with variables to their join plans.
//
// A rule needs an instance wherever its condition can be anything but false. A missing yes/no name is false,
// so it is *firm*: a join may insist on it. A comparison with a missing number is unknown, and so is what
// follows from it. Such relations are *soft*, and only bind the variables that the firm ones leave. A
// predicate is *loose* when a rule concludes it with such a variable. Its rules get an instance on demand for
// each name that is mentioned.
// That instance mentions the missing number, which the joins then find like any other.
#pragma once

#include <vector>

#include "rules_lang/lower/disjuncts.hpp"
#include "rules_lang/lower/projections.hpp"

namespace hornbook {

// `disjuncts` has those of each of the base's templates.
void plan_joins(const std::vector<std::vector<Disjunct>>& disjuncts, Projections& projections,
                KnowledgeBase& kb, Diagnostics& report);

}  // namespace hornbook
