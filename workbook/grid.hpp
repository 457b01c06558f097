// The filled cells of one sheet, on their way to its text. They are all held, since a workbook says only at
// the end of a sheet which of them are merged.
#pragma once

#include <deque>

#include "support/sheet.hpp"

namespace hornbook {

constexpr std::size_t kRowsOfSheet = 1'048'576;
constexpr std::size_t kColumnsOfSheet = 16'384;

struct Grid {
  struct Piece {  // of `texts`
    std::uint32_t start = 0;
    std::uint32_t size = 0;
  };
  struct Cell {
    Piece text;
    std::uint32_t column;
  };
  struct Row {
    std::uint32_t number;  // from 1
    std::uint32_t first;   // of its cells
  };
  struct Merge {
    std::uint32_t top;
    std::uint32_t left;
    std::uint32_t bottom;
    std::uint32_t right;
  };

  TextBuffer text(const std::string& file, SheetHead head, std::string_view texts) const;

  std::deque<Cell> cells;
  std::vector<Row> rows;  // those with cells, in order
  std::vector<Merge> merges;
};

}  // namespace hornbook
