// Rules with variables: finds the relations that bind the variables, and refuses a rule where none do.
#pragma once

#include <cstdint>
#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

using VariableSet = std::uint64_t;

// A comparison that needs nothing but the constants of an instance.
struct Filter {
  bool wanted = true;
  VariableSet variables = 0;
  std::vector<Term> identity{};  // the first is one of the others
  Computation computation{};     // else; its operands are variables
  bool divides = false;          // so it may be unknown
};

struct TemplatePlan {
  Node statement;
  std::vector<std::vector<Filter>> filters{};  // for each way
  // Its one way is its whole condition, and it concludes only yes/no relations, with certainty.
  bool definite = false;
  bool repeats = false;  // one instance can be found more than once
};

// Adds the rule to the base's templates.
TemplatePlan plan_template(Node statement, RuleId rule, Draft& draft);

VariableSet variables_of(const std::vector<Term>& terms);

}  // namespace hornbook
