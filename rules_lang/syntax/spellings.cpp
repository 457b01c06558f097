#include "rules_lang/syntax/spellings.hpp"

#include <fmt/format.h>

#include "kb/typed_dates.hpp"
#include "kb/typed_numbers.hpp"
#include "kb/typed_words.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/limits.hpp"
#include "support/sheet.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Respell = std::function<std::optional<std::string>(std::string_view value, bool is_alone)>;

// The cell, with what `respell` makes of each value in its tests.
std::string with_values(std::string_view text, const Respell& respell, bool is_alone = true,
                        std::size_t depth = 0) {
  if (std::optional<std::string> whole = respell(trimmed(text), is_alone)) return *std::move(whole);
  if (depth == kMaxNesting || text.find_first_of("\"(") != std::string_view::npos) return std::string(text);
  for (const std::string_view sign : {"not ", "<=", ">=", "!=", "<", ">", "≤", "≥", "≠"}) {
    if (text.starts_with(sign))
      return std::string(sign) + (sign == "not " ? "" : " ") +
             with_values(trimmed(text.substr(sign.size())), respell, false, depth + 1);
  }
  for (const std::string_view joint : {" and ", " to ", ", "}) {
    if (const std::size_t at = text.find(joint); at != std::string_view::npos)
      return with_values(text.substr(0, at), respell, false, depth + 1).append(joint) +
             with_values(text.substr(at + joint.size()), respell, false, depth + 1);
  }
  return std::string(text);
}

std::string_view without_percent(std::string_view text) {
  return text.ends_with('%') ? trimmed(text.substr(0, text.size() - 1)) : text;
}

// By a value that could be nothing else in a cell.
Type type_shown_by(std::string_view text) {
  if (const TypedNumber typed = read_number(without_percent(text), true);
      (typed.with_point || typed.with_comma) && (typed.has_currency || !text.starts_with('(')))
    return typed.has_comma || (typed.has_currency && !is_digit(text.front())) ? Type::Number
                                                                              : Type::Undecided;
  const TypedDate typed = read_date(text);
  return (typed.day_first || typed.month_first) && std::ranges::count(text, '.') == 2 &&
                 text.find(' ') == std::string_view::npos
             ? Type::Date
             : Type::Undecided;
}

// Spreadsheets with semicolons or decimal commas write ten thousand as 10.000.
void refuse_grouping_point(const TableCell& cell) {
  for (TokenIterator at(cell.text.c_str()); at->token != Token::End; ++at) {
    std::string number(at->text());
    const std::size_t point = number.find('.');
    if (point > 3 || number.size() != point + 4 || number[0] == '0' ||
        std::ranges::count_if(number, is_digit) + 1 != std::ssize(number))
      continue;
    throw Fault{cell.span,
                "`" + number + "` can be read two ways in a file with semicolons or decimal commas",
                "write `" + number.substr(0, point) + number.substr(point + 1) + "`, or `" + number +
                    "0` if the point is a decimal one"};
  }
}

// 31-Dec-24 or 1/4/24
bool has_short_year(std::string_view text) {
  if (text.size() < 6 || is_digit(text[text.size() - 3])) return false;
  const TypedDate in_full = read_date(std::string(text).insert(text.size() - 2, "20"));
  return in_full.day_first || in_full.month_first;
}

[[noreturn]] void refuse_ambiguous(Span cell, std::string_view text, const std::string& one,
                                   const std::string& other) {
  throw Fault{cell, fmt::format("`{}` is ambiguous: it may be `{}` or `{}`", text, one, other),
              "write the one that is meant"};
}

}  // namespace

ColumnSpelling::ColumnSpelling(const WrittenTable& table, std::size_t column, Heading declared,
                               bool concludes)
    : column_(std::move(declared)),

      concludes_(concludes),
      may_group_with_points_(table.delimiter == ';') {
  if (table.is_csv) {
    learn_from_cells(table, column);
  } else {
    column_.type = Type::Undecided;  // so that nothing is respelt
  }
}

// The column's type where none is declared, and its decimal mark. Each value is only looked at.
void ColumnSpelling::learn_from_cells(const WrittenTable& table, std::size_t column) {
  for (const TableRow& row : std::span(table.rows).subspan(1)) {
    // Most cells are plain, and a catalogue has many.
    if (column >= row.cells.size() || std::ranges::all_of(row.cells[column].text, [](char c) {
          return is_ascii(c) && c != ',' && c != '$' && c != '.';
        }))
      continue;
    with_values(row.cells[column].text,
                [&](std::string_view text, bool is_alone) -> std::optional<std::string> {
                  const Type shown = Number::parse(text) ? Type::Undecided : type_shown_by(text);
                  if (column_.type == Type::Undecided) column_.type = shown;
                  const TypedNumber typed = shown == Type::Number ? read_number(text, false) : TypedNumber();
                  shows_decimal_points_ |= typed.has_comma && typed.with_point && !typed.with_comma &&
                                           text.find('.') != std::string_view::npos;
                  shows_decimal_commas_ |=
                      typed.with_comma && !typed.with_point &&
                      (!is_alone || typed.has_currency || text.ends_with('0') || text.starts_with("0,"));
                  return std::nullopt;
                });
  }
}

void ColumnSpelling::compare(std::span<ColumnSpelling> columns) {
  if (std::ranges::none_of(columns, &ColumnSpelling::shows_decimal_commas_)) return;
  for (ColumnSpelling& each : columns) each.may_group_with_points_ = true;
}

TableCell ColumnSpelling::respelt(const TableCell& cell) const {
  if (cell.text.starts_with(kFaultyCell)) throw Fault{cell.span, fault_of_cell(cell.text), kMendCell};
  bool has_changed = false;
  const auto respell = [&](std::string_view text, bool is_alone) {
    std::optional<std::string> found = value(text, cell.span, is_alone);
    has_changed |= found.has_value();
    return found;
  };
  const bool may_change =
      column_.type == Type::Number || column_.type == Type::Date || column_.type == Type::YesNo;
  std::string text = may_change ? with_values(cell.text, respell) : "";
  if (has_changed) return {std::move(text), cell.span};
  if (may_group_with_points_) refuse_grouping_point(cell);
  return cell;
}

// Nothing if it is rule text already, or no value.
std::optional<std::string> ColumnSpelling::value(std::string_view text, Span cell, bool is_alone) const {
  if (text.empty()) return std::nullopt;
  if (column_.type == Type::Number) return number(text, cell, is_alone);
  if (column_.type == Type::YesNo) {
    const std::optional<bool> truth = truth_in(text);
    return truth ? std::optional<std::string>(*truth ? "yes" : "no") : std::nullopt;
  }
  const auto [day_first, month_first] = Date::parse(text) ? TypedDate() : read_date(text);
  if (!day_first && !month_first && has_short_year(text))
    throw Fault{cell, fmt::format("`{}` does not say its century", text), "write the year in four digits"};
  if (day_first && month_first && day_first != month_first)
    refuse_ambiguous(cell, text, day_first->text(), month_first->text());
  return day_first ? day_first->text() : (month_first ? std::optional(month_first->text()) : std::nullopt);
}

std::optional<std::string> ColumnSpelling::number(std::string_view text, Span cell, bool is_alone) const {
  const std::string_view digits =
      without_percent(column_.unit == "%" ? text : without_unit(text, column_.unit));
  const std::string percent = text.ends_with('%') ? "%" : "";
  if (digits.size() + percent.size() == text.size() &&
      digits.find_first_not_of("-0123456789.") == std::string_view::npos &&
      std::ranges::count(digits, '.') < 2) {
    if (may_group_with_points_) refuse_grouping_point({std::string(digits), cell});
    return std::nullopt;
  }
  // Plain brackets are those of a sum, but no sum holds a currency sign or a comma.
  TypedNumber typed = read_number(digits, true);
  if ((!typed.with_point && !typed.with_comma) ||
      (digits.starts_with('(') && !typed.has_currency && !typed.has_comma))
    return std::nullopt;
  if (has_other_currency(text, column_.unit))
    throw Fault{cell, fmt::format("`{}` is no amount in {}", text, column_.unit),
                "a unit converts nothing, so write the amount in " + column_.unit};
  // Alone in a test, 1,200 may also be two values.
  const bool is_shown = shows_decimal_points_ && !shows_decimal_commas_ && (concludes_ || !is_alone);
  if (typed.is_ambiguous() && !typed.implies_point &&
      (may_group_with_points_ || !typed.has_plain_point(',')) && !is_shown)
    refuse_ambiguous(cell, text, typed.with_point->text() + percent,
                     typed.with_comma->text() + percent);  // NOLINT(*-optional-access)
  const Number read = typed.with_point.value_or(typed.with_comma.value_or(Number()));
  // In a test, a comma also parts values.
  if (!concludes_ && is_alone && !typed.with_point &&
      text.find_first_not_of("0123456789,") == std::string_view::npos &&
      (column_.is_whole || !shows_decimal_commas_))
    refuse_ambiguous(cell, text, read.text(), std::string(text).insert(text.find(',') + 1, " "));
  return read.text() + percent;
}

}  // namespace hornbook
