// Lines up the bars of a table.
#pragma once

#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

std::vector<std::string> aligned_rows(Node table);  // one for each of its Rows
bool has_same_cells(Node table, Node other);

}  // namespace hornbook
