// Cases aimed at each rule, and then random ones, 512 at a time. They clear most rules of suspicion far
// sooner than a solver could. They need a base without arithmetic.
#pragma once

#include "analysis/graph/translation.hpp"

namespace hornbook {

struct Suspect {
  ClauseId clause;  // to aim at
  Expr is_off;      // the flag that leaves its rule out
  Expr fires;       // while all rules are on
  Expr is_missed;   // while it alone is off
  // False means only that no trial showed it.
  bool has_fired = false;
  bool is_needed = false;
};

void run_trials(const KnowledgeBase& kb, Expressions& graph, const Givens& inputs,
                std::vector<Suspect>& suspects);

}  // namespace hornbook
