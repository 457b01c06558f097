// Which relations can be looked up by one argument, as in the magic sets of Bancilhon and others (1986).
//
// A relation has a key if every join reaches it with that argument already bound by something else. Then a
// case needs only the facts whose key it has met. A rule that ranges over such a relation passes the demand
// on: what it concludes gets a key too.
#pragma once

#include <map>
#include <set>

#include "kb/knowledge_base.hpp"

namespace hornbook {

struct Demand {
  // `candidates` are the predicates with many facts. The base need have none of those facts.
  Demand(const KnowledgeBase& kb, const std::set<std::uint32_t>& candidates);

  void add_columns(const JoinPlan& plan, VariableSet looked_up);  // those that bind one of these

  std::map<std::uint32_t, std::uint32_t> keys;  // by predicate: the argument
  // A predicate and an argument whose constants may be looked up. A value comes after the last argument.
  std::set<std::pair<std::uint32_t, std::uint32_t>> columns;
  std::vector<std::string> constants;  // that a join looks up in every case
  std::set<RuleId> rules_over_data;    // A slice has only some of their instances.
  std::set<RuleId> guarded_rules;      // The same, but the others are dead.
};

}  // namespace hornbook
