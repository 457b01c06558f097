// The cells of a table, from either of its two forms.
#include <algorithm>

#include "rules_lang/syntax/lexer.hpp"
#include "rules_lang/syntax/tables.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

Span span_within(std::string_view part, std::string_view whole, std::uint32_t start) {
  const auto begin = start + static_cast<std::uint32_t>(part.data() - whole.data());
  return {begin, begin + size32(part)};
}

}  // namespace

// A bar between quotes is text. After the last bar there may be a comment.
TableRow split_row(Node row) {
  const std::string_view line = row.source();
  TableRow result{{}, row.span()};
  const auto add = [&](std::string_view raw) {
    const std::string_view cell = trimmed(raw).empty() ? raw : trimmed(raw);
    result.cells.push_back({std::string(trimmed(raw)), span_within(cell, line, row.span().begin)});
  };
  std::size_t start = 1;
  bool quoted = false;
  for (std::size_t at = start; at < line.size(); ++at) {
    if (line[at] == '"') quoted = !quoted;
    if (quoted) {
      at += line[at] == '\\' ? 1U : 0U;
      continue;
    }
    if (line[at] == '#' || line.substr(at, 2) == "//") {
      if (trimmed(line.substr(start, at - start)).empty() && line.find('|', at) == std::string_view::npos)
        return result;
    }
    if (line[at] != '|') continue;
    add(line.substr(start, at - start));
    start = at + 1;
  }
  if (!trimmed(line.substr(start)).empty()) add(line.substr(start));
  return result;
}

bool is_markdown_rule(const TableRow& row) {
  const auto is_dashes = [](const TableCell& cell) {
    return cell.text.find_first_not_of("-:") == std::string::npos && !cell.text.empty();
  };
  return std::ranges::all_of(row.cells, is_dashes) &&
         std::ranges::any_of(row.cells, [](const TableCell& cell) { return cell.text != "-"; });
}

std::vector<TableRow> inline_rows(Node table) {
  std::vector<TableRow> rows;
  for (Node row = table.part(Syntax::Row); row; ++row) {
    if (TableRow split = split_row(row); !is_markdown_rule(split)) rows.push_back(std::move(split));
  }
  return rows;
}

bool is_result_heading(const std::string& cell) { return next_lexeme(cell.c_str()).token == Token::Then; }

std::string_view name_in_heading(const std::string& cell) {
  return is_result_heading(cell) ? trimmed(next_lexeme(cell.c_str()).end) : std::string_view(cell);
}

namespace {

bool are_headings(const std::vector<std::string>& cells) {
  return std::ranges::any_of(cells, is_result_heading);
}

bool has_result(const TableRow& row) {
  return std::ranges::any_of(row.cells, is_result_heading, &TableCell::text);
}

// Headings may take two rows, of which the upper one groups the lower: `then` above `rate` is `then rate`.
void join_headings(std::vector<TableRow>& rows) {
  const auto is_bare = [](const TableCell& cell) { return is_word(cell.text, "then"); };
  if (rows.size() < 2 || rows[0].cells.size() != rows[1].cells.size() || !has_result(rows[0]) ||
      (!has_result(rows[1]) && std::ranges::none_of(rows[0].cells, is_bare)))
    return;
  for (std::size_t column = 0; column < rows[0].cells.size(); ++column) {
    const TableCell& upper = rows[0].cells[column];
    TableCell& lower = rows[1].cells[column];
    if (lower.text.empty()) {
      lower.text = upper.text;
    } else if (is_bare(upper) && !is_result_heading(lower.text)) {
      lower.text.insert(0, "then ");
    }
  }
  rows.erase(rows.begin());
}

std::vector<TableRow> csv_rows(const SourceFile& file, char& delimiter) {
  std::string_view text = file.text;
  const std::optional<char> stated = take_separator_line(text);
  delimiter = stated.value_or(*std::ranges::max_element(kDelimiters, {}, [&](char each) {
    std::string_view header = text;
    const bool has_headings = take_titles(header, each, are_headings);
    return std::pair(has_headings, header.empty() ? 0 : take_row(header, each).size());
  }));
  take_titles(text, delimiter, are_headings);
  // Under `then`, a lone text is a result.
  if (!is_result_heading(
          std::string(text.substr(std::min(text.find_first_not_of(",;\t|\" "), text.size()), 8))))
    text = without_notes(text, delimiter, 3);
  std::vector<TableRow> rows;
  for (std::string storage; !text.empty();) {
    TableRow row;
    for (bool last = false; !last;) {
      const std::string_view before = text;
      std::string_view cell;
      last = take_cell(text, delimiter, cell, storage);
      std::string_view raw = before.substr(0, before.size() - text.size());
      if (raw.ends_with(delimiter) || raw.ends_with('\n')) raw.remove_suffix(1);
      row.cells.push_back({std::string(trimmed(cell)), span_within(raw, file.text, file.start)});
    }
    row.span = {row.cells.front().span.begin, row.cells.back().span.end};
    // A long table may repeat its headings on each page.
    const bool is_again = !rows.empty() && std::ranges::equal(row.cells, rows.front().cells, {},
                                                              &TableCell::text, &TableCell::text);
    if (!is_again && !std::ranges::all_of(row.cells, &std::string::empty, &TableCell::text))
      rows.push_back(std::move(row));
  }
  join_headings(rows);
  const auto has_margin = [](const TableRow& row) { return row.cells.front().text.empty(); };
  while (!rows.empty() && std::ranges::all_of(rows, has_margin)) {
    for (TableRow& row : rows) row.cells.erase(row.cells.begin());
  }
  // Spreadsheets save empty columns after the last one.
  for (TableRow& row : rows) {
    const std::size_t width = &row == rows.data() ? 0 : rows.front().cells.size();
    while (row.cells.size() > width && row.cells.back().text.empty()) row.cells.pop_back();
  }
  return rows;
}

void drop_column(Node heading, std::vector<TableRow>& rows) {
  const std::vector<TableCell>& headings = rows.front().cells;
  const auto found = std::ranges::find(headings, loose_key(heading.text()),
                                       [](const TableCell& each) { return loose_key(each.text); });
  if (found == headings.end())
    throw Fault{heading.span(), "the table has no column " + quoted_source(heading),
                "write its heading as it stands in the first row"};
  const auto column = found - headings.begin();
  for (TableRow& row : rows) {
    if (column < std::ssize(row.cells)) row.cells.erase(row.cells.begin() + column);
  }
}

}  // namespace

bool has_table_of_rules(std::string_view sheet) {
  return take_separator_line(sheet) && take_titles(sheet, ',', are_headings);
}

WrittenTable::WrittenTable(Node table, const SourceFile* csv)
    : head{table.span().begin,
           table.part(Syntax::Row) ? table.part(Syntax::Row).span().begin : table.span().end},
      is_csv(csv != nullptr),
      is_first(is_word(table.first().source(), "first")),
      adds(is_word(table.first().source(), "add")) {
  rows = is_csv ? csv_rows(*csv, delimiter) : inline_rows(table);
  const Node ignored = table.part(Syntax::Ignoring);
  for (Node heading = ignored && !rows.empty() ? ignored.first() : Node(); heading; ++heading)
    drop_column(heading, rows);
}

}  // namespace hornbook
