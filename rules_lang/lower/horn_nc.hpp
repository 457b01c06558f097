// Horn non-clausal formulas to Horn clauses of linear size. docs/logic.md gives the construction.
// The class is from G. E. Imaz, "The Horn Non-Clausal Class and its Polynomiality".
#pragma once

#include "rules_lang/lower/conditions.hpp"

namespace hornbook {

// Adds the clauses that make the formula hold. Throws a Fault that marks two disjuncts if it is not Horn-NC.
void require_horn_nc(Formula::Ref ref, Conditions& conditions);

// Whether it is a conjunction of clauses as it stands. With `extended`, a clause may conclude several names.
bool is_clausal(Formula::Ref ref, const Formula& formula, bool extended);

}  // namespace hornbook
