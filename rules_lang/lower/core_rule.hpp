// The core form: what blocks, chains, exceptions, tables and aggregates all come down to.
#pragma once

#include <deque>
#include <vector>

#include "rules_lang/typed/typed_form.hpp"

namespace hornbook {

using Selection = std::vector<const typed::Rule*>;  // in the order in which they are written

inline Selection all_of(const typed::Rules& rules) {
  Selection all;
  for (const typed::Rule& rule : rules.rules) all.push_back(&rule);
  return all;
}

struct Conjunct {
  const typed::Condition* condition;
  bool positive = true;

  bool is_internal() const {
    return condition->name.internal != Internal::No && condition->name.internal != Internal::Binder;
  }
};

// A conjunction, and what it concludes.
struct CoreRule {
  typed::Rule::Kind kind = typed::Rule::Kind::If;
  RuleId id = kNone;
  Span span{};  // of the statement or the aggregate that it comes from
  std::vector<Conjunct> condition{};
  std::vector<const typed::Conclusion*> heads{};  // none for a `never`
  bool is_ground = false;                         // Where this is false, it may still have no variables.
  bool waits = false;                             // It only keeps its heads open.
  ListSet lists = 0;  // its own ranges, where they may bring names that nothing waits for
  std::vector<const typed::Name*>
      awaited_members{};  // of nested lists, for which other rules keep its heads open

  bool is_plain_let() const {
    return kind == typed::Rule::Kind::Let && heads[0]->name.method != Method::Formula;
  }

  bool is_on_demand() const { return !heads.empty() && heads[0]->name.is_on_demand; }

  typed::Variables variables() const {
    typed::Variables found;
    if (is_ground) return found;
    for (const Conjunct& each : condition) add_variables(*each.condition, found);
    for (const typed::Conclusion* each : heads) add_variables(*each, found);
    return found;
  }
};

// They point into the typed rules, and to the parts here, which are about internal names.
struct CoreRules {
  std::vector<CoreRule> rules;
  std::deque<typed::Condition> conditions;
  std::deque<typed::Conclusion> conclusions;
};

}  // namespace hornbook
