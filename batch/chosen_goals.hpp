// The same base with other goals, so that a table of answers gets other columns.
#pragma once

#include <string>
#include <vector>
#include "engine/program.hpp"

namespace hornbook {

// A relation is named by its word. With `all`, every name that rules conclude follows those.
Program with_goals(const Program& program, const std::vector<std::string>& words, bool all);

}  // namespace hornbook
