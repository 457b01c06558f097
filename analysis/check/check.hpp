// Looks for faults in a base.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "analysis/check/findings.hpp"
#include "analysis/solvers/budget.hpp"
#include "engine/program.hpp"

namespace hornbook {

struct CheckOptions {
  std::vector<std::string> allowed{};  // codes to leave out
  SearchOptions search{};

  bool wants(std::string_view code) const { return std::ranges::count(allowed, code) == 0; }
};

Audit check(const Program& program, const CheckOptions& options = {});

// What the shape of the base shows.
void check_structure(const KnowledgeBase& kb, Audit& audit);
void check_relations(const KnowledgeBase& kb, Audit& audit);
// What takes a search through its cases.
void check_cases(const Program& program, const CheckOptions& options, Audit& audit);

}  // namespace hornbook
