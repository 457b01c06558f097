// Random cases, 512 at a time. They clear most rules of suspicion far sooner than the solver could.
#pragma once

#include <vector>

#include "search/explorer.hpp"

namespace hornbook {

struct Trials {
  Trials(const Explorer& explorer, const std::vector<ClauseId>& clauses);

  // For each clause. False means only that no trial showed it.
  std::vector<bool> fires;
  std::vector<bool> is_needed;
};

}  // namespace hornbook
