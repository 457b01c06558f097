// Why a case is inconsistent: the fewest facts to blame, and how they lead to the contradiction.
#pragma once

#include <string>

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

// The given facts that a proof uses.
Facts facts_used(const Proof& proof);

}  // namespace hornbook
