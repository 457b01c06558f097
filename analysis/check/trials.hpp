// Cases aimed at each rule, and then random ones, 512 at a time. They clear most rules of suspicion far
// sooner than the solver could.
#pragma once

#include <vector>

#include "analysis/search/explorer.hpp"

namespace hornbook {

struct Trials {
  Trials(const Explorer& explorer, const std::vector<ClauseId>& clauses);

  // For each clause. False means only that no trial showed it.
  std::vector<bool> fires;
  std::vector<bool> is_needed;

 private:
  // `off` has, for each lane, the clause whose rule is switched off.
  void judge(const Circuit& circuit, const std::vector<ClauseId>& clauses, const std::vector<ClauseId>& off,
             std::vector<Lanes>& wires);
};

}  // namespace hornbook
