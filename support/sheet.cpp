#include "support/sheet.hpp"

#include <fmt/format.h>

#include <charconv>

#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr char kHeadMark = '\x1C';

std::string name_of_sheet(std::string_view text) { return SheetHead::take(text).value_or(SheetHead()).name; }

std::string sheet_names(const std::vector<const TextBuffer*>& sheets) {
  std::vector<std::string> names;
  for (const TextBuffer* each : sheets) names.push_back(in_quotes(name_of_sheet(*each)));
  return listed(names, "and", 40);
}

}  // namespace

std::string column_letters(std::size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

std::optional<SheetHead> SheetHead::take(std::string_view& text) {
  if (!is_sheet(text)) return std::nullopt;
  const auto field = [&] {
    const std::string_view found = text.substr(0, text.find(kHeadMark));
    text.remove_prefix(std::min(found.size() + 1, text.size()));
    return found;
  };
  const auto count = [&] {
    const std::string_view digits = field();
    std::size_t number = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
    return number;
  };
  field();
  return SheetHead{std::string(field()), count() != 0, count(), count(), count()};
}

std::string SheetHead::text() const {
  return fmt::format("sheet{0}{1}{0}{2:d}{0}{3}{0}{4}{0}{5}{0}", kHeadMark, name, is_hidden, first_column,
                     first_hidden_row, first_unworked_row);
}

std::string SheetHead::cell(std::size_t row, std::size_t column) const {
  return fmt::format("{}!{}{}", name, column_letters(first_column + column), row);
}

Place SheetHead::place(std::string file, std::string_view rows, std::size_t offset,
                       std::size_t first_row) const {
  const char* const wanted = rows.data() + std::min(offset, rows.size());
  const std::size_t row = first_row + count_lines(rows.substr(0, offset));
  rows.remove_prefix(rows.substr(0, offset).rfind('\n') + 1);
  take(rows);
  std::size_t column = 0;
  std::string storage;
  for (std::string_view each; !take_cell(rows, ',', each, storage) && rows.data() <= wanted;) ++column;
  return {
      .file = std::move(file), .line = row, .column = first_column + column + 1, .cell = cell(row, column)};
}

std::vector<SheetHead::Doubt> SheetHead::doubts() const {
  std::vector<Doubt> found;
  if (first_hidden_row != 0)
    found.push_back({Lint::HiddenRows, first_hidden_row,
                     "this row is hidden, and hidden rows count like any other",
                     "delete those that should not count, and show the others"});
  if (first_unworked_row != 0)
    found.push_back({Lint::UnworkedFormula, first_unworked_row,
                     "a formula in this row is read as 0, but may never have been worked out",
                     "open the workbook in a spreadsheet program, have it recalculate, and save it"});
  return found;
}

std::vector<Diagnostic> SheetHead::warnings(const std::string& file) const {
  std::vector<Diagnostic> found;
  for (const auto& [lint, row, message, hint] : doubts())
    found.push_back(warning_at({.file = file, .line = row, .cell = cell(row)}, lint, message, hint));
  return found;
}

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0");
}

bool is_sheet(std::string_view text) { return text.starts_with("sheet\x1C"); }

void refuse_workbook(const std::string& file) {
  throw InputError({file}, "this is a workbook or an archive, not text",
                   "a workbook can hold a table of rules, of facts or of cases, and nothing else");
}

std::string fault_of_cell(std::string_view cell) {
  if (!cell.starts_with(kFaultyCell)) return {};
  return cell.size() == 1 ? "this cell has a formula with no stored value"
                          : "this cell holds the error " + shortened(cell.substr(1), 30);
}

const TextBuffer& chosen_sheet(const std::string& file, const std::vector<TextBuffer>& sheets,
                               const SheetChoice& choice) {
  std::vector<const TextBuffer*> all;
  std::vector<const TextBuffer*> filled;
  std::vector<const TextBuffer*> fitting;
  for (const TextBuffer& each : sheets) {
    std::string_view rows = each;
    const SheetHead head = SheetHead::take(rows).value_or(SheetHead());
    if (!choice.name.empty() && folded(head.name) == folded(choice.name)) return each;
    all.push_back(&each);
    if (!head.is_hidden && !trimmed(rows).empty()) filled.push_back(&each);
  }
  if (!choice.name.empty())
    throw InputError({file}, "there is no sheet " + in_quotes(choice.name), "it has " + sheet_names(all));
  // The reader of the only one has more to say about why it does not fit.
  if (all.size() == 1 || filled.size() == 1) return all.size() == 1 ? *all.front() : *filled.front();
  std::ranges::copy_if(filled, std::back_inserter(fitting),
                       [&](const TextBuffer* each) { return !choice.fits || choice.fits(*each); });
  if (fitting.size() == 1) return *fitting.front();
  const std::vector<const TextBuffer*>& told = fitting.empty() ? all : fitting;
  throw InputError({file},
                   (fitting.empty() ? "none of its sheets fits: " : "more than one of its sheets fits: ") +
                       sheet_names(told),
                   told.empty() ? ""
                                : "name one, as in " + fmt::format(fmt::runtime(choice.how_to_name),
                                                                   in_quotes(name_of_sheet(*told.front()))));
}

TextBuffer chosen_sheet(const std::string& file, std::string_view workbook, const SheetChoice& choice) {
  std::vector<TextBuffer> sheets = sheets_in(file, workbook, choice.name, choice.decimal_mark);
  const std::string name = name_of_sheet(chosen_sheet(file, sheets, choice));
  if (sheets.size() != 1) sheets = sheets_in(file, workbook, name, choice.decimal_mark);
  return std::move(sheets.front());
}

}  // namespace hornbook
