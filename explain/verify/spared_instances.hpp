// A base keeps only some of the instances that conclude what is certain already, and a proof may cite
// another. Such an instance is checked against its rule, with the constants that the step names.
#pragma once

#include "explain/verify/assumptions.hpp"
#include "support/json.hpp"

namespace hornbook {

// Whether the instance concludes `head`, on just these premises. `rule` must be definite.
bool concludes(const KnowledgeBase& kb, const Template& rule, const Json& bindings, Atom head,
               Assumptions premises);

}  // namespace hornbook
