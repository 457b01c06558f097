// What a person sees in a cell, from what the workbook stores.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace hornbook {

struct CellFormat {
  enum class Kind : std::uint8_t { Plain, Percent, Date, Time };

  static CellFormat built_in(std::size_t number);
  static CellFormat of(std::string_view code);  // such as "£"#,##0.00 or dd/mm/yyyy

  Kind kind = Kind::Plain;
  std::size_t least_digits = 0;  // 00000 shows 2134 as 02134.
};

struct NumberStyle {
  bool counts_from_1904 = false;
  char decimal_mark = '.';
};

// To 15 digits, which is all that Excel keeps. False if it is no number.
bool append_stored_number(std::string_view stored, CellFormat format, NumberStyle style, std::string& out);

// As a sheet's text has it: with _x000D_ and its like undone, and \r for a line break.
void append_stored_text(std::string_view stored, std::string& out);

}  // namespace hornbook
