// CSV and its relatives, as spreadsheets write them.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/platform/input_file.hpp"
#include "support/sheet.hpp"

namespace hornbook {

constexpr char kNoDelimiter = '\0';  // lines, with no quoting
constexpr char kItemEnd = '\x1E';    // the items of a JSON array, which may span lines
constexpr char kCellEnd =
    '\x1F';  // for cells on their way into a workbook, where no text is taken for a formula
constexpr std::string_view kDelimiters = ",;\t|";

// Takes one cell, and the delimiter or line end after it, off the front of `text`. True at the end of the
// row. A quoted cell is unescaped into `storage`.
bool take_cell(std::string_view& text, char delimiter, std::string_view& cell, std::string& storage);
std::vector<std::string> take_row(std::string_view& text, char delimiter);
std::size_t whole_rows(std::string_view text, char delimiter);  // the end of the last

// Excel's `sep=;` line, or the head of a sheet. Takes it off the text.
std::optional<char> take_separator_line(std::string_view& text);

constexpr std::size_t kMostTitles = 40;  // rows above the headings
using IsHeadings = std::function<bool(const std::vector<std::string>&)>;

// Takes the rows above the headings off the front. With no headings, it takes nothing.
bool take_titles(std::string_view& text, char delimiter, const IsHeadings& is_headings);

// `rows` start with the headings. Notes stand last, below an empty row, each a text in the first column
// alone, and one of them has a colon or that many words.
std::string_view without_notes(std::string_view rows, char delimiter, std::ptrdiff_t words);

// Quotes the cell where needed. A leading apostrophe keeps a would-be formula text.
void append_cell(std::string& out, std::string_view cell, char delimiter);

std::string as_csv_cell(std::string_view text);  // fit for any delimiter, and with nothing added

std::string without_sheet(const std::string& path);  // book.xlsx, for book.xlsx#Cases

struct RowBlock {
  TextBuffer text;  // whole rows, each ending in \n, and then padding for word-wide reads
  std::size_t size = 0;
  std::size_t first_line = 1;

  std::string_view rows() const { return {text.data(), size}; }
};

// Reads a table in blocks of whole rows, in constant memory.
class RowStream {
 public:
  // A path such as book.xlsx#Cases names a sheet too.
  RowStream(const std::string& path, const std::string& encoding, SheetChoice choice = {});

  const std::optional<SheetHead>& sheet() const { return sheet_; }
  // In `rows`, which start on that line.
  Place place(std::string_view rows, std::size_t offset, std::size_t first_line = 1) const;
  Place place(std::size_t line) const {
    return {.file = file_.name(), .line = line, .cell = sheet_ ? sheet_->cell(line) : ""};
  }
  std::vector<Diagnostic> warnings() const {
    return sheet_ ? sheet_->warnings(file_.name()) : std::vector<Diagnostic>();
  }

  const InputFile& file() const { return file_; }
  std::string_view start() const { return held_; }  // for finding the header
  void skip(std::size_t bytes);
  // From now on each item ends in kItemEnd, and the brackets are gone. Bare objects have none, and no commas.
  void split_json_items(bool are_bare);
  bool read(char delimiter, RowBlock& block);

 private:
  static constexpr std::size_t kPiece = std::size_t{1}
                                        << 19U;  // small enough to stay in the cache between passes

  bool read_more();
  void mark_items(std::size_t from);

  InputFile file_;
  std::optional<SheetHead> sheet_;
  std::size_t piece_ = kPiece;
  TextBuffer held_;
  std::size_t line_ = 1;

  struct ArrayScan {
    bool is_bare = false;
    std::size_t depth = 0;
    bool quoted = false;
    bool escaped = false;
    bool closed = false;
  };
  std::optional<ArrayScan> array_;
};

}  // namespace hornbook
