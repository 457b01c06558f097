// One cell of a decision table, read by itself.
#pragma once

#include "rules_lang/syntax/parser.hpp"
#include "rules_lang/syntax/tables.hpp"

namespace hornbook {

class CellParser {
 public:
  // No node for a cell that stands for anything. The tree lasts until the next call. A Fault is at the cell.
  Node read(std::string_view text, Span cell, Dialect dialect, const HasValue& has_value = {});

 private:
  SourceFile file_;
  SyntaxTree tree_;
};

}  // namespace hornbook
