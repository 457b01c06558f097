// Finds the relations that bind the variables of a rule, and refuses a rule where none do.
#pragma once

#include <vector>

#include "rules_lang/lower/core_rule.hpp"
#include "rules_lang/typed/scope.hpp"

namespace hornbook {

// One disjunct of a condition, as far as it says what the variables can be.
struct Disjunct {
  struct Relation {
    Pattern pattern;
    bool compared = false;  // a number in a comparison, which is unknown without it and not false
  };

  std::vector<Relation> relations{};
  std::vector<Filter> filters{};
  std::vector<Span> comparisons{};
  VariableSet bound = 0;
  VariableSet demanded = 0;  // bound by the rule that wants its head
};

// Also fills in the rule's variables, heads and plain names, and says whether it is definite.
std::vector<Disjunct> find_disjuncts(const CoreRule& core, Scope& scope, Builder& builder, Template& rule);

bool can_bind(const typed::Name& name, const Vocabulary& names);  // its variables
bool has_anything(const Pattern& pattern);

}  // namespace hornbook
