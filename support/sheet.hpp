// A sheet of a workbook, as text that every reader of tables takes.
//
// It is CSV with one line for each row, so that a line's number is the row's. A line break inside a cell is
// \r, which decoded text never has. Before the first row stands a head, which says what CSV cannot. So a
// sheet can be stored, published and hashed like any other file of a base.
#pragma once

#include <functional>
#include <optional>

#include "support/decoder.hpp"
#include "support/diagnostic.hpp"

namespace hornbook {

constexpr char kFaultyCell = '\x15';  // before an error such as #N/A, or alone for a formula with no value

std::string column_letters(std::size_t column);  // A is 0.

struct SheetHead {
  static std::optional<SheetHead> take(std::string_view& text);  // off the front, if it is a sheet's
  std::string text() const;

  std::string cell(std::size_t row, std::size_t column = 0) const;  // Rates!B7; the text's first column is 0.
  // Of a cell in `rows`, which start with row `first_row`.
  Place place(std::string file, std::string_view rows, std::size_t offset, std::size_t first_row = 1) const;
  struct Doubt {
    Lint lint;
    std::size_t row;
    const char* message;
    const char* hint;
  };
  std::vector<Doubt> doubts() const;
  std::vector<Diagnostic> warnings(const std::string& file) const;  // for those

  std::string name{};
  bool is_hidden = false;
  std::size_t first_column = 0;  // The empty ones before it are left out.
  // Rows count from 1, so 0 is none.
  std::size_t first_hidden_row = 0;
  std::size_t first_unworked_row = 0;  // with a formula whose 0 may only hold its place
};

using FitsSheet = std::function<bool(std::string_view)>;  // is given the first rows

struct SheetChoice {
  std::string name{};  // else the only one that fits
  FitsSheet fits{};
  std::string_view how_to_name = "--sheet {}";
  char decimal_mark = '.';
};

bool is_workbook(std::string_view bytes);  // by its first four; or something that is taken for one
bool is_sheet(std::string_view text);
[[noreturn]] void refuse_workbook(const std::string& file);  // where text is wanted

// Why a cell cannot be read, if so.
std::string fault_of_cell(std::string_view cell);
constexpr const char* kMendCell = "mend it in the spreadsheet program, and save the workbook there";

// Both throw InputErrors.
TextBuffer chosen_sheet(const std::string& file, std::string_view workbook, const SheetChoice& choice);
const TextBuffer& chosen_sheet(const std::string& file, const std::vector<TextBuffer>& sheets,
                               const SheetChoice& choice);

// The sheet of that name, whole. With no name, the first rows of each, or all of the only one. It is in
// workbook/, but for the WebAssembly engine, which asks a module of its own.
std::vector<TextBuffer> sheets_in(const std::string& file, std::string_view workbook, const std::string& name,
                                  char decimal_mark);

}  // namespace hornbook
