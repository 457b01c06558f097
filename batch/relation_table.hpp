// The facts of one relation from a table, one argument a column.
#pragma once

#include <string>
#include <vector>

#include "batch/layout.hpp"

namespace hornbook {

enum class Header : std::uint8_t { Detect, Present, Absent };

// For an attribute, the last column is the value. A guess about the first row gets a note.
Facts read_relation(const KnowledgeBase& kb, const std::string& relation, const std::string& path,
                    const TableOptions& options, Header header, std::vector<Diagnostic>& notes);

}  // namespace hornbook
