#include "rules_lang/editing/table_layout.hpp"

#include <algorithm>

#include "rules_lang/syntax/tables.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string dashes_for(const std::string& cell, std::size_t width) {
  std::string dashes(width + 2, '-');
  if (cell.starts_with(':')) dashes.front() = ':';
  if (cell.ends_with(':')) dashes.back() = ':';
  return dashes;
}

std::string aligned(Node row, const std::vector<std::size_t>& widths) {
  const TableRow split = split_row(row);
  if (split.cells.empty()) return std::string(trimmed(row.source()));
  const bool is_rule = is_markdown_rule(split);
  std::string line;
  for (std::size_t i = 0; i < split.cells.size(); ++i) {
    const std::string& cell = split.cells[i].text;
    line += is_rule ? "|" + dashes_for(cell, widths[i])
                    : "| " + cell + std::string(widths[i] - display_width(cell) + 1, ' ');
  }
  const std::string_view rest = trimmed(row.source().substr(split.cells.back().span.end - row.span().begin));
  const std::string_view comment = trimmed(rest.substr(std::min<std::size_t>(1, rest.size())));
  return line + (comment.empty() ? "|" : "|  ") + std::string(comment);
}

}  // namespace

std::vector<std::string> aligned_rows(Node table) {
  std::vector<std::size_t> widths;
  for (Node row = table.part(Syntax::Row); row; ++row) {
    const TableRow split = split_row(row);
    widths.resize(std::max(widths.size(), split.cells.size()), 1);
    if (is_markdown_rule(split)) continue;
    for (std::size_t i = 0; i < split.cells.size(); ++i)
      widths[i] = std::max(widths[i], display_width(split.cells[i].text));
  }
  std::vector<std::string> lines;
  for (Node row = table.part(Syntax::Row); row; ++row) lines.push_back(aligned(row, widths));
  return lines;
}

bool has_same_cells(Node table, Node other) {
  return std::ranges::equal(
      inline_rows(table), inline_rows(other), [](const TableRow& one, const TableRow& another) {
        return std::ranges::equal(one.cells, another.cells, {}, &TableCell::text, &TableCell::text);
      });
}

}  // namespace hornbook
