// In a base with sections, the author sets the order of the questions.
#pragma once

#include <string>
#include <vector>

#include "consult/planner.hpp"

namespace hornbook {

// By section, and there as written. A run of `ask`s with variables goes member by member.
void put_in_authors_order(const Session& planning, std::vector<Question>& questions);

}  // namespace hornbook
