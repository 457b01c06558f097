#pragma once

#include "kb/template.hpp"

namespace hornbook {

// Adds a solution for each variable that the filter fixes: both in `?x = ?y`, and both in `?q = ?p + 1`.
void solve_for_variables(Filter& filter);

}  // namespace hornbook
