#include "rules_lang/syntax/cell_lints.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kb/functions.hpp"
#include "rules_lang/syntax/cells.hpp"
#include "rules_lang/syntax/constants.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

bool is_lower_case(char c) { return c >= 'a' && c <= 'z'; }

// The number in a cell's item, or in a comparison with one.
std::optional<Value> limit_of(Node node) {
  if (node.is(Syntax::Comparison)) node = node.last();
  if (is_number(node.first())) return number_of(node.first());
  const std::optional<Date> date = Date::parse(node.source());
  return date ? std::optional<Value>(*date) : std::nullopt;
}

bool is_lower_limit(Node limit) {
  return limit.is(Syntax::Comparison) &&
         (limit.first().is(Syntax::Greater) || limit.first().is(Syntax::AtLeast));
}
bool is_upper_limit(Node limit) {
  return limit.is(Syntax::Comparison) && (limit.first().is(Syntax::Less) || limit.first().is(Syntax::AtMost));
}

// An author who writes `-` for anything has not left a cell empty to say the same. Nor has one whose rows
// differ only in what stands above their empty first cells.
bool may_have_been_merged(const WrittenTable& table) {
  std::set<std::string> tests_after_gap;
  for (const TableRow& row : table.rows) {
    if (std::ranges::any_of(row.cells, is_dash, &TableCell::text)) return true;
    if (row.cells.empty() || !row.cells[0].text.empty() || is_result_heading(table.rows[0].cells[0].text))
      continue;
    std::string tests;
    for (std::size_t column = 0; column < std::min(row.cells.size(), table.rows[0].cells.size()); ++column)
      tests += (is_result_heading(table.rows[0].cells[column].text) ? "" : row.cells[column].text) + '\n';
    if (!tests_after_gap.insert(std::move(tests)).second && !table.adds) return true;
  }
  return false;
}

}  // namespace

CellLinter::CellLinter(const WrittenTable& table, Diagnostics& report)
    : table_(&table), report_(&report), may_be_merged_(table.is_csv && may_have_been_merged(table)) {}

void CellLinter::warn(Lint lint, const TableCell& cell, Node part, const std::string& reading,
                      const std::string& hint, const std::string& meant) const {
  const std::string_view text = part ? part.source() : cell.text;
  Warning warning{lint, cell.span, "`" + shortened(one_line(text), 60) + "` " + reading, hint};
  if (const std::size_t at = cell.text.find(text); !meant.empty() && at != std::string::npos) {
    const std::string mended = std::string(cell.text).replace(at, text.size(), meant);
    warning.mended = table_->is_csv ? as_csv_cell(mended) : mended;
  }
  report_->warn(std::move(warning));
}

void CellLinter::check_heading(const TableCell& cell, Node heading, const Heading& declared) const {
  const Node name = heading.first();
  const std::string_view text = declared.text;
  if (name.is(Syntax::Quoted) && is_result_heading(cell.text) && is_word(text.substr(0, 4), "add "))
    warn(Lint::Heading, cell, {}, "concludes a name with a space in it, and adds nothing",
         fmt::format("write `table add`, and `then {}` here", trimmed(text.substr(4))));
  if (!name.is(Syntax::Applied) || declared.is_declared || name.contains(Syntax::Variable) ||
      !name.last().is_word() || find_function(Notation::Call, name.first().source()) != nullptr ||
      name.source()[name.first().source().size()] != ' ')
    return;
  warn(Lint::Heading, cell, name,
       fmt::format("is read as a name with an argument, not as {}", quoted_source(name.first())),
       "leave out the brackets; for a name with an argument, leave out the space before them",
       std::string(name.first().source()));
}

void CellLinter::check_cell(const TableRow& row, std::size_t column, Node node, const Heading& declared,
                            bool is_result) {
  const TableCell& cell = row.cells[column];
  if (!node) return cell.text.empty() ? check_empty(row, column) : void();
  if (node.is(Syntax::Not) && declared.choices.empty() && node.first().is(Syntax::Item))
    check_negation(cell, node.first().first(), column, declared.is_text);
  if (node.is(Syntax::Or) && node.size() == 2) check_alternatives(cell, node);
  const auto is_cell = [&](const char* word) { return is_word(cell.text, word); };
  if (!is_result && declared.is_text &&
      std::ranges::any_of(std::array{"any", "all", "anything", "else", "otherwise"}, is_cell))
    warn(Lint::Wildcard, cell, {}, "matches only that very text",
         "for anything, write `-`; for the text, put it in double quotes", "-");
  if (node.is(Syntax::Not) || node.is(Syntax::Weighed)) node = node.first();
  for (Node test = node.is(Syntax::Or) ? node.first() : node; test;
       test = node.is(Syntax::Or) ? test.next() : Node())
    test.is(Syntax::Item) ? check_item(cell, test, is_result) : check_range(cell, test);
}

void CellLinter::check_row(const TableRow& row) const {
  const auto is_empty = [](const TableCell& cell) { return cell.text.empty(); };
  if (table_->is_csv && row.cells.size() > 2 &&
      std::ranges::all_of(std::span(row.cells).subspan(1), is_empty) &&
      !is_result_heading(table_->rows[0].cells[0].text))
    warn(Lint::Heading, row.cells[0], {},
         "stands alone in its row, and is read as a rule that concludes nothing",
         "if it labels the rows below, repeat it in each or delete it; else write `-` in the other cells");
}

void CellLinter::check_empty(const TableRow& row, std::size_t column) {
  const TableRow& above = *std::prev(&row);
  if (!may_be_merged_ || &above == table_->rows.data() || column >= above.cells.size()) return;
  const std::string& text = above.cells[column].text;
  if (text.empty() || is_dash(text) || !merged_columns_.insert(column).second) return;
  report_->warn(
      {Lint::MergedCells, row.cells[column].span,
       "this empty cell stands for anything, but merged cells are saved so too",
       "if it was merged with the cell above, repeat `" + shortened(one_line(text), 60) + "`; else write `-`",
       as_csv_cell(text)});
}

void CellLinter::check_item(const TableCell& cell, Node item, bool is_result) const {
  const Node sum = item.first();
  if (is_number(sum) && item.source().starts_with('(') && !sum.is(Syntax::Negative)) {
    const std::string negative = "-" + std::string(sum.source());
    warn(Lint::BracketedNumber, cell, item, "is read as " + std::string(sum.source()),
         "if the brackets mean a negative amount, write `" + negative + "`; else leave them out", negative);
  }
  if (is_result || !sum.is(Syntax::Sum) || sum.size() != 3 || !sum.part(Syntax::Minus) ||
      item.source().starts_with('('))
    return;
  const auto is_plain = [](Node end) { return is_number(end) || Date::has_shape(end.source()); };
  if (!is_plain(sum.first()) || !is_plain(sum.last())) return;
  const std::string range = fmt::format("{} to {}", sum.first().source(), sum.last().source());
  warn(Lint::RangeAsSubtraction, cell, item, "is read as a subtraction",
       "for a range, write `" + range + "`; to subtract, put it in brackets", range);
}

void CellLinter::check_range(const TableCell& cell, Node test) const {
  if (!test.is(Syntax::Range) && !test.is(Syntax::And)) return;
  const std::optional<Value> first = limit_of(test.first());
  const std::optional<Value> last = limit_of(test.last());
  if (!first || !last) return;
  if (test.is(Syntax::Range)) {
    const std::string range = fmt::format("{} to {}", test.last().source(), test.first().source());
    if (encoded(*first) > encoded(*last))
      warn(Lint::EmptyRange, cell, test, "holds no value", "put the lower end first: `" + range + "`", range);
    return;
  }
  const std::string either = fmt::format("{}, {}", test.first().source(), test.last().source());
  if ((is_lower_limit(test.first()) && is_upper_limit(test.last()) && encoded(*first) > encoded(*last)) ||
      (is_upper_limit(test.first()) && is_lower_limit(test.last()) && encoded(*first) < encoded(*last)))
    warn(Lint::EmptyRange, cell, test, "holds no value", "for one or the other, write `" + either + "`",
         either);
}

// `> 10, < 20`
void CellLinter::check_alternatives(const TableCell& cell, Node either) const {
  const auto [low, high] = is_lower_limit(either.first()) ? std::pair(either.first(), either.last())
                                                          : std::pair(either.last(), either.first());
  if (!is_lower_limit(low) || !is_upper_limit(high)) return;
  const std::optional<Value> first = limit_of(low);
  const std::optional<Value> last = limit_of(high);
  if (!first || !last || encoded(*first) >= encoded(*last)) return;
  const std::string both = fmt::format("{} and {}", low.source(), high.source());
  warn(Lint::AlwaysTrue, cell, {}, "holds for every value, as a comma means \"or\"",
       "for what lies between, write `" + both + "`", both);
}

// `not DE` is surely a test, and so is `not gold` in a column that has `gold`. `Not applicable` is prose.
void CellLinter::check_negation(const TableCell& cell, Node value, std::size_t column, bool is_text) {
  if (!is_word(cell.text.substr(0, 4), "not ") || !value.is_word() || cell.text.ends_with('"')) return;
  const auto [words, is_new] = words_.try_emplace(column);
  for (const TableRow& row : std::span(table_->rows).first(is_new ? table_->rows.size() : 0)) {
    const std::string_view text = column < row.cells.size() ? row.cells[column].text : std::string_view();
    for (std::string_view rest = text; !rest.empty();) {
      for (const std::string& word : take_row(rest, ',')) words->second.insert(folded(word));
    }
  }
  const bool has_twin = words->second.contains(folded(value.text()));
  const bool is_capital = cell.text.front() == 'N';
  const bool is_prose = is_lower_case(value.text().front());
  if (is_text ? (has_twin ? !is_capital || !is_prose : !is_capital && !is_prose) : !is_capital || has_twin)
    return;
  warn(Lint::NegatedText, cell, {}, "is read as any value but `" + value.text() + "`",
       fmt::format("for that text, write `{}`; for any other, write `not {}`", in_quotes(cell.text),
                   in_quotes(value.text())),
       in_quotes(cell.text));
}

}  // namespace hornbook
