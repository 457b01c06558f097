#include "workbook/writer.hpp"

#include <xlsxwriter.h>

#include <charconv>
#include <chrono>
#include <utility>

#include "support/platform/system.hpp"
#include "support/table.hpp"
#include "support/text.hpp"
#include "workbook/grid.hpp"

namespace hornbook {
namespace {

// A whole number past 15 digits is likely an id, of which a number would lose the end.
std::optional<double> plain_number(std::string_view cell, char mark) {
  const std::string_view digits = cell.substr(cell.starts_with('-') ? 1 : 0);
  const std::string_view whole = digits.substr(0, digits.find(mark));
  const std::string_view places = digits.substr(std::min(whole.size() + 1, digits.size()));
  if (whole.empty() || whole.size() > 15 || is_code(whole) || digits.ends_with(mark) ||
      !std::ranges::all_of(whole, is_digit) || !std::ranges::all_of(places, is_digit))
    return std::nullopt;
  return std::strtod((std::string(cell.starts_with('-') ? "-" : "").append(whole).append(places) + "e-" +
                      std::to_string(places.size()))
                         .c_str(),
                     nullptr);
}

// Programs disagree on the days before March 1900.
std::optional<double> day_number(std::string_view cell) {
  using namespace std::chrono;  // NOLINT(*-using-namespace)
  if (cell.size() != 10 || cell[4] != '-' || cell[7] != '-' || std::ranges::count_if(cell, is_digit) != 8 ||
      cell < "1900-03")
    return std::nullopt;
  const auto field = [&](std::size_t start, std::size_t size) {
    int number = 0;
    std::from_chars(cell.data() + start, cell.data() + start + size, number);
    return number;
  };
  const year_month_day date = year(field(0, 4)) / field(5, 2) / field(8, 2);
  return date.ok() ? std::optional<double>((sys_days(date) - sys_days(1899y / 12 / 30)).count())
                   : std::nullopt;
}

}  // namespace

// It can only write to a path, and keeps its rows in files of its own.
struct WorkbookWriter::Library {
  Library() {
    lxw_workbook_options options{};
    options.constant_memory = LXW_TRUE;
    options.tmpdir = scratch.folder.data();
    book = workbook_new_opt(scratch.file.c_str(), &options);
    sheet = book == nullptr ? nullptr : workbook_add_worksheet(book, "Answers");
    if (sheet == nullptr)
      throw InputError({scratch.folder}, "a workbook cannot be put together here",
                       "set TMPDIR to a folder that has room", kFileFault);
    format_set_num_format(date = workbook_add_format(book), "yyyy-mm-dd");
    format_set_bold(heading = workbook_add_format(book));
    worksheet_freeze_panes(sheet, 1, 0);
  }
  Library(const Library&) = delete;
  ~Library() {
    if (book != nullptr) lxw_workbook_free(book);
  }

  ScratchFolder scratch;
  lxw_workbook* book = nullptr;
  lxw_worksheet* sheet = nullptr;
  lxw_format* date = nullptr;
  lxw_format* heading = nullptr;
};

WorkbookWriter::WorkbookWriter(std::string file, std::set<std::string> headers_of_texts, char decimal_mark)
    : file_(std::move(file)),
      headers_of_texts_(std::move(headers_of_texts)),
      decimal_mark_(decimal_mark),
      library_(std::make_unique<Library>()) {
  rows_.exceptions(std::ios::badbit);
}

WorkbookWriter::~WorkbookWriter() = default;

std::streamsize WorkbookWriter::xsputn(const char* text, std::streamsize size) {
  held_.append(text, static_cast<std::size_t>(size));
  const std::size_t end = whole_rows(held_, kCellEnd);
  for (std::string_view rows(held_.data(), end); !rows.empty(); ++row_) write_row(rows);
  held_.erase(0, end);
  return size;
}

WorkbookWriter::int_type WorkbookWriter::overflow(int_type next) {
  const char c = traits_type::to_char_type(next);
  return next == traits_type::eof() ? 0 : static_cast<int_type>(xsputn(&c, 1));
}

void WorkbookWriter::write_row(std::string_view& text) {
  if (row_ == kRowsOfSheet)
    throw LimitError({file_}, "a sheet holds 1,048,576 rows with its header, and there are more",
                     "write CSV, or split the cases");
  std::string storage;
  std::size_t column = 0;
  for (bool is_last = false; !is_last; ++column) {
    std::string_view cell;
    is_last = take_cell(text, kCellEnd, cell, storage);
    if (column == kColumnsOfSheet)
      throw LimitError({file_}, "a sheet holds 16,384 columns, and there are more", "write CSV");
    if (row_ == 0) {
      constexpr std::size_t kNarrowest = 12;  // so that a date shows
      const auto at = static_cast<lxw_col_t>(column);
      worksheet_set_column(
          library_->sheet, at, at,
          static_cast<double>(std::clamp<std::size_t>(display_width(cell) + 2, kNarrowest, 40)), nullptr);
      is_text_.push_back(headers_of_texts_.contains(std::string(cell)));
    }
    if (!cell.empty()) write_cell(column, cell);
  }
}

void WorkbookWriter::write_cell(std::size_t column, std::string_view cell) {
  const auto at = static_cast<lxw_col_t>(column);
  const bool is_text = row_ == 0 || column >= is_text_.size() || is_text_[column];
  const std::optional<double> day = is_text ? std::nullopt : day_number(cell);
  if (const std::optional<double> number = is_text || day ? day : plain_number(cell, decimal_mark_))
    return void(worksheet_write_number(library_->sheet, row_, at, *number, day ? library_->date : nullptr));
  // The library would take <r>…</r> for markup of its own, and a reader would take _x0041_ for an A.
  std::string text;
  for (std::size_t place = 0; place < cell.size(); ++place) {
    const bool is_escape =
        cell.substr(place).starts_with("_x") && place + 6 < cell.size() && cell[place + 6] == '_';
    text +=
        is_escape ? "_x005F_" : (place == 0 && cell.starts_with("<r>") ? "_x003C_" : cell.substr(place, 1));
  }
  if (worksheet_write_string(library_->sheet, row_, at, text.c_str(),
                             row_ == 0 ? library_->heading : nullptr) != LXW_NO_ERROR)
    throw LimitError({file_},
                     "the text for " + column_letters(column) + std::to_string(row_ + 1) +
                         " is longer than the 32,767 characters that a cell holds",
                     "write CSV, or leave that column out with --ignore");
}

void WorkbookWriter::finish(std::ostream& out) {
  if (const lxw_error error = workbook_close(std::exchange(library_->book, nullptr)); error != LXW_NO_ERROR)
    throw InputError({file_}, std::string("cannot write: ") + lxw_strerror(error),
                     "set TMPDIR to a folder that has room", kFileFault);
  out << read_bytes(library_->scratch.file);
}

}  // namespace hornbook
