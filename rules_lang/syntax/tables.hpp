// A decision table, inline or in a CSV file. Each cell is read by itself, so an error speaks of that cell
// alone. A row then becomes the tree of an `if`, along with the text that explanations quote for it.
#pragma once

#include <vector>

#include <functional>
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

// Whether a word is a name of the base, so that `value of` before it is more than a text.
using HasValue = std::function<bool(const std::string&)>;

// The first row has the headings. A faulty row is reported and left out.
SyntaxTree rules_of_table(Span table, const std::vector<TableRow>& rows, const HasValue& has_value,
                          Sources& sources, Diagnostics& report);

}  // namespace hornbook
