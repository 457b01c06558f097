// Finds the relations that bind the variables of a rule, and refuses a rule where none do.
#pragma once

#include <vector>

#include "rules_lang/check/scope.hpp"
#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

// One way of satisfying a condition, as far as it says what the variables can be.
struct Way {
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
std::vector<Way> find_ways(const CoreRule& core, Scope& scope, Draft& draft, Template& rule);

bool has_anything(const Pattern& pattern);

}  // namespace hornbook
