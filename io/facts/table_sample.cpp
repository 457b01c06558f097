#include "io/facts/table_sample.hpp"

#include <algorithm>

#include "io/facts/values.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {

Cells take_filled_row(std::string_view& text, char delimiter) {
  Cells row = take_row(text, delimiter);
  while (!row.empty() && row.back().empty()) row.pop_back();
  return row;
}

bool is_numeric(const std::string& cell) {
  const TypedNumber number = read_number(cell, true);
  return number.with_point || number.with_comma;
}

// A name such as Isle of Man must not pass for a note.
std::string_view facts_in_sheet(std::string_view rows) { return without_notes(rows, ',', 6); }

bool is_figure(const std::string& cell) {
  return is_numeric(cell) || cell.ends_with('%') || read_date(cell).day_first || read_date(cell).month_first;
}

Sample::Sample(std::string_view text, char tried) : delimiter(tried) {
  constexpr std::size_t kRowsCompared = 20;
  while (!text.empty() && rows.size() < kRowsCompared) {
    if (Cells row = take_filled_row(text, delimiter); !row.empty()) rows.push_back(std::move(row));
  }
  for (const Cells& row : rows) {
    const auto alike = static_cast<std::size_t>(std::ranges::count(rows, row.size(), &Cells::size));
    if (std::pair(alike, row.size()) > std::pair(regular, width))
      std::tie(regular, width) = std::pair(alike, row.size());
  }
  while (titles < rows.size() && rows[titles].size() < width) ++titles;
}

Sample Sample::best(std::string_view text) {
  Sample best(text, kDelimiters[0]);
  for (const char delimiter : kDelimiters.substr(1)) {
    Sample next(text, delimiter);
    if (next.width > 1 && next.merit() > best.merit()) best = std::move(next);
  }
  return best;
}

// In a single column, no title is narrower than the rest. There the titles are phrases above the word that
// heads a run of figures.
Sample Sample::of_sheet(std::string_view text) {
  SheetHead::take(text);
  Sample sample(facts_in_sheet(text), ',');
  if (sample.width != 1) return sample;
  const auto has_figure = [](const Cells& row) { return is_figure(row.front()); };
  const auto is_phrase = [](const Cells& row) { return row.front().find(' ') != std::string::npos; };
  const auto figures = std::ranges::find_if(sample.rows, has_figure);
  if (figures != sample.rows.begin() && figures != sample.rows.end() &&
      std::all_of(figures, sample.rows.end(), has_figure) &&
      std::all_of(sample.rows.begin(), figures - 1, is_phrase))
    sample.titles = static_cast<std::size_t>(figures - 1 - sample.rows.begin());
  return sample;
}

std::optional<OddCell> odd_cell(std::span<const std::string_view> column) {
  std::size_t numbers = 0;
  std::size_t dates = 0;
  const std::string_view* no_number = nullptr;
  const std::string_view* no_date = nullptr;
  for (const std::string_view& cell : column) {
    const bool is_date = Date::has_shape(cell);
    if (!is_date && cell.size() > 11 && Date::has_shape(cell.substr(0, 10)) && cell[10] == ' ')
      return OddCell{"`" + shortened(cell, 40) + "` is read as a word, as it has a time of day",
                     "leave out the time"};
    const bool may_be_number = is_digit(cell.front()) || cell.front() == '-';
    const bool is_number = may_be_number && (std::ranges::all_of(cell, is_digit) || Number::parse(cell));
    numbers += is_number ? 1 : 0;
    dates += is_date ? 1 : 0;
    if (may_be_number && !is_number && no_number == nullptr) no_number = &cell;
    if (!is_date && no_date == nullptr) no_date = &cell;
  }
  if (no_number != nullptr && 2 * numbers >= column.size())
    return OddCell{"`" + shortened(*no_number, 40) + "` is read as a word, in a column of numbers",
                   "if it is a number, write it in digits alone"};
  if (no_date != nullptr && dates > 1 && 3 * dates >= column.size())
    return OddCell{"`" + shortened(*no_date, 40) + "` is not read as a date, in a column of dates",
                   "if it is one, write it as 2024-12-31"};
  return std::nullopt;
}

bool looks_like_header(const KnowledgeBase& kb, std::span<const Cells> rows) {
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    const auto has_number = [&](const Cells& row) { return column < row.size() && is_numeric(row[column]); };
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(rows, has_number));
    if (!has_number(rows[0]) && !means_unknown(rows[0][column]) && numbers != 0 &&
        2 * numbers >= rows.size() - 1)
      return true;
  }
  const auto is_variable = [&](const std::string& cell) {
    const auto names_it = [&](const std::string& variable) { return folded(variable) == "?" + folded(cell); };
    const auto has_it = [&](const Template& rule) { return std::ranges::any_of(rule.variables, names_it); };
    // One letter is as likely to be data: edge(a, b).
    return cell.starts_with('?') || (cell.size() > 1 && std::ranges::any_of(kb.templates, has_it));
  };
  return std::ranges::all_of(rows[0], is_variable);
}

bool looks_like_data(const KnowledgeBase& kb, std::span<const Cells> rows) {
  return std::ranges::any_of(rows[0], [&](const std::string& cell) {
    const auto has_it = [&](const Cells& row) { return std::ranges::count(row, cell) != 0; };
    return is_numeric(cell) || marks_missing(cell) || kb.constant_ids.id_of(cell) != kNone ||
           std::ranges::any_of(rows.subspan(1), has_it);
  });
}

}  // namespace hornbook
