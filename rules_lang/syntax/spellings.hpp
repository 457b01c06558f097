// The numbers, dates and answers in a rule table's file, as spreadsheets save them, such as £1,200.50.
//
// Each is read as in a table of cases, and put back as rule text. That happens only where the column's type
// leaves the cell no other meaning. So `(500)`, and `4 Jan 2024` in a column of no known type, stay what they
// are in a rule.
#pragma once

#include "rules_lang/syntax/tables.hpp"

namespace hornbook {

class ColumnSpelling {
 public:
  ColumnSpelling(const WrittenTable& table, std::size_t column, Heading declared, bool concludes);

  // A decimal comma in one casts doubt on the points of all.
  static void compare(std::span<ColumnSpelling> columns);
  TableCell respelt(const TableCell& cell) const;  // A Fault if it can be read two ways.

 private:
  void learn_from_cells(const WrittenTable& table, std::size_t column);
  std::optional<std::string> value(std::string_view text, Span cell, bool is_alone) const;
  std::optional<std::string> number(std::string_view text, Span cell, bool is_alone) const;

  Heading column_;
  bool concludes_;
  bool may_group_with_points_;
  bool shows_decimal_points_ = false;  // beside commas that group
  bool shows_decimal_commas_ = false;  // in a cell that can be no list
};

}  // namespace hornbook
