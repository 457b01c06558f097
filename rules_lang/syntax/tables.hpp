// A decision table, inline or in a CSV file. Each cell is read by itself, so an error speaks of that cell
// alone. A row then becomes the tree of an `if`, along with the text that explanations quote for it.
#pragma once

#include <vector>

#include "rules_lang/syntax/table_names.hpp"

namespace hornbook {

struct TableCell {
  std::string text;
  Span span;
};

struct TableRow {
  std::vector<TableCell> cells;
  Span span;
};

TableRow split_row(Node row);
bool is_markdown_rule(const TableRow& row);     // |---|---|
std::vector<TableRow> inline_rows(Node table);  // without those

struct WrittenTable {
  WrittenTable(Node table, const SourceFile* csv);  // without the columns that it ignores

  Span head;
  std::vector<TableRow> rows;  // The first has the headings.
  char delimiter = '|';
  bool is_csv = false;
  bool is_first = false;
  bool adds = false;
};

bool is_result_heading(const std::string& cell);
std::string_view name_in_heading(const std::string& cell);  // without its `then`
bool has_table_of_rules(std::string_view sheet);

// A faulty row is reported and left out.
SyntaxTree rules_of_table(const WrittenTable& table, TableNames& names, Sources& sources,
                          Diagnostics& report);

}  // namespace hornbook
