// Cells that a person reads one way and the language another. Most come from the habits of spreadsheets.
#pragma once

#include <map>
#include <set>

#include "rules_lang/syntax/tables.hpp"

namespace hornbook {

class CellLinter {
 public:
  CellLinter(const WrittenTable& table, Diagnostics& report);

  void check_heading(const TableCell& cell, Node heading, const Heading& declared) const;
  void check_row(const TableRow& row) const;
  // `row` is one of the table's. No node stands for anything.
  void check_cell(const TableRow& row, std::size_t column, Node node, const Heading& declared,
                  bool is_result);

 private:
  // `meant` takes the place of `part`, where that is all that must change.
  void warn(Lint lint, const TableCell& cell, Node part, const std::string& reading, const std::string& hint,
            const std::string& meant = {}) const;
  void check_empty(const TableRow& row, std::size_t column);
  void check_item(const TableCell& cell, Node item, bool is_result) const;
  void check_range(const TableCell& cell, Node test) const;
  void check_alternatives(const TableCell& cell, Node either) const;
  void check_negation(const TableCell& cell, Node value, std::size_t column, bool is_text);

  const WrittenTable* table_;
  Diagnostics* report_;
  bool may_be_merged_ = false;
  std::set<std::size_t> merged_columns_;
  std::map<std::size_t, std::set<std::string>> words_;  // of each column that has a `not`
};

}  // namespace hornbook
