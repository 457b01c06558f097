// One cell of a decision table, read by itself.
#pragma once

#include "rules_lang/syntax/parser.hpp"
#include "rules_lang/syntax/tables.hpp"

namespace hornbook {

inline bool is_dash(std::string_view text) { return text == "-" || text == "–" || text == "—"; }

class CellParser {
 public:
  // No node for a cell that stands for anything. The tree lasts until the next call. A Fault is at the cell.
  Node read(const TableCell& cell, Dialect dialect, const Heading& column, TableNames& names);

 private:
  SourceFile file_;
  SyntaxTree tree_;
};

}  // namespace hornbook
