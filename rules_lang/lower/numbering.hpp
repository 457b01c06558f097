// An item of a JSON array that has no name is called by its place. Two arrays must not both have an item `1`
// where a rule could take the two for one thing.
//
// Arguments that a variable joins anywhere in the base are of one *sort*. In each sort, only one relation's
// items get plain numbers, and the reader of facts calls any others `child 1`. In an array inside an item, a
// number repeats for each owner, so it will only do if the rules always name that owner just before it.
#pragma once

#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

void choose_numbered_relations(const CoreRules& core, Vocabulary& names);  // sets `Predicate::numbered_by`

}  // namespace hornbook
