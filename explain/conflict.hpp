// Why a case is inconsistent: the fewest facts to blame, and how they lead to the contradiction.
#pragma once

#include <string>

#include "explain/citation.hpp"
#include "explain/proof.hpp"

namespace hornbook {

struct Conflict {
  Facts all_facts;
  Proof proof;          // Its subject has only the facts to blame.
  bool minimal = true;  // false when the case was too large to try dropping each one

  const Facts& facts() const { return proof.subject.facts(); }
  ClauseId clause() const;  // the `never`, or the rule that went against what was known; kNone for two facts
  std::string summary() const;
};

Conflict find_conflict(const Case& inconsistent);

// What follows from `some` of a case's facts. The others are withheld, so each step holds in the whole case.
Session on_some_facts(const Session& whole, Facts some);

struct Blame {
  Facts facts;
  bool minimal = true;
};

// Drops each fact without which the rest still clash, within a budget of steps.
Blame fewest_facts(const Session& whole, Facts clashing);

// The two forms of a summary.
std::string broken_text(const Citation& never);
std::string both_text(const std::string& name, const Value& one, const Value& other);

// The given facts that a proof uses.
Facts facts_used(const Proof& proof);

}  // namespace hornbook
