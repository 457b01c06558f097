// What each variable holds, where the base shows it.
//
// Constants flow from the places where they are written, through the variables that conditions bind there, to
// the places that conclusions fill. A variable has a type if all that reaches it is of that one type. A case
// may still bring anything, so this decides only what nothing else does, such as the type of `least of (?day
// …)`.
#pragma once

#include "rules_lang/check/draft.hpp"
#include "rules_lang/check/structure.hpp"

namespace hornbook {

void infer_variable_types(const Structure& structure, Draft& draft);

}  // namespace hornbook
