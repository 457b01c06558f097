// The clauses of a base as plain implications in conjunctive normal form. Atom i is variable i + 1.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

inline int variable_of(Literal literal) {
  return (static_cast<int>(literal.atom()) + 1) * (literal.positive() ? 1 : -1);
}

// Calls `add(rule, clause)`; the rule is kNone for "an attribute has one value". Returns the number of
// variables. Horn clauses stay Horn.
int write_cnf(const KnowledgeBase& kb, const std::function<void(RuleId, std::span<const int>)>& add);

}  // namespace hornbook
