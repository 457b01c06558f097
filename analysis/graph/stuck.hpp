// Where a sum with no result, such as a division by zero, keeps an atom unknown. It is the walk of
// explain/undefined as a condition for each atom. On a cycle it may hold in more cases than that finds.
#pragma once

#include "analysis/graph/translation.hpp"

namespace hornbook {

std::vector<Expr> stuck_atoms(Expressions& graph, const KnowledgeBase& kb, const Translation& meaning);

}  // namespace hornbook
