// Rows of text to cases. A table repeats few values, so each distinct cell is read once and gets a code.
#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "batch/layout.hpp"

namespace hornbook {

using CellCode = std::uint32_t;

struct Cell {
  Fact fact;
  std::string problem{};
  Facts more{};  // of a list or a nested object
};

// Up to 512 rows.
struct Sheet {
  struct Row {
    std::uint32_t first_code = 0;
    std::uint32_t end_code = 0;
    std::size_t line = 0;
    std::string_view text{};  // in its block
    std::vector<Json> copied{};
    std::string problem{};  // other than a bad cell
  };

  std::size_t size = 0;
  std::vector<Row> rows;
  std::vector<CellCode> codes;
  std::vector<Cell> cells;     // by code
  std::size_t generation = 0;  // changes when the codes start afresh

  std::span<const CellCode> codes_of(std::size_t row) const {
    return {codes.data() + rows[row].first_code, codes.data() + rows[row].end_code};
  }
  // Those that are known. A name with arguments can matter even when it is unknown: it mentions its
  // constants.
  Facts facts(std::size_t row, bool with_unknowns) const;
  std::string problem(std::size_t row) const;
};

class SheetReader {
 public:
  SheetReader(const KnowledgeBase& kb, const Layout& layout);

  void start(const RowBlock& block);
  bool next();  // false when the block is used up
  const Sheet& sheet() const { return sheet_; }

 private:
  // A direct-mapped cache in front of `known_`, for cells of up to seven bytes.
  struct Slot {
    std::uint64_t bytes = ~std::uint64_t{0};
    CellCode code = 0;
  };

  void forget_cells();
  bool read_row(Sheet::Row& row);
  bool read_json_row(Sheet::Row& row);
  bool is_blank(const Sheet::Row& row, std::string_view text) const;
  CellCode code_of(std::size_t column, std::string_view text);
  CellCode code_of(const Column& column, const Json& member);
  template <class Read>
  CellCode remembered(const Column& column, Read read);

  FactReader reader_;
  const Layout* layout_;
  Sheet sheet_;
  std::string_view text_;
  std::size_t line_ = 0;
  std::vector<std::uint8_t> is_input_;  // by column
  std::vector<Slot> slots_;
  std::string key_;
  std::string storage_;
  std::unordered_map<std::string, CellCode> known_;
  std::size_t known_bytes_ = 0;
  std::unordered_map<std::string, Column> json_columns_;
};

}  // namespace hornbook
