// A cell of a workbook: its format on the first line, and then what is stored.
#include "tests/fuzz/target.hpp"
#include "workbook/cells.hpp"

void hornbook::fuzz(std::string_view input) {
  const std::size_t end = input.find('\n');
  const std::string_view stored = input.substr(end + 1);
  std::string seen;
  append_stored_number(stored, CellFormat::of(input.substr(0, end)), {input.size() % 2 == 0}, seen);
  append_stored_number(stored, CellFormat::built_in(input.size()), {false, ','}, seen);
  append_stored_text(stored, seen);
}
