// A decision table, inline or in a CSV file, written out as one `if` for each row. That text is parsed like
// any other and is what explanations quote, and an error in it points at its cell.
#pragma once

#include <vector>

#include "rules_lang/syntax/syntax.hpp"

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
std::vector<TableRow> csv_rows(const SourceFile& file);

// The first row has the headings. A faulty row is reported and left out.
const SourceFile& rules_of_table(Span table, const std::vector<TableRow>& rows, Sources& sources,
                                 Report& report);

}  // namespace hornbook
