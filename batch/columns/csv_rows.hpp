// Delimited rows into a row group.
#pragma once

#include "batch/columns/row_group.hpp"
#include "batch/columns/truth_runs.hpp"
#include "batch/row_reader.hpp"

namespace hornbook {

class CsvRows {
 public:
  CsvRows(const Layout& layout, const Fields& fields, RowGroup& group);

  void start(const RowBlock& block);
  void fill();  // until the row group is full or the block is used up

 private:
  // Where a column of the table goes. Neither is set for one that is ignored.
  struct Place {
    InputColumn* input = nullptr;
    InputColumn::Cells* cells = nullptr;
    const std::string* copied = nullptr;
    TruthRuns::Rest run{};
  };

  std::size_t take_quoted(std::size_t at, std::size_t mark, std::string_view& cell);
  unsigned read_runs(const Place* first, std::size_t row, std::size_t mark);
  void copy(const std::string& header, std::string_view cell);
  bool may_be_blank(std::string_view row) const;

  RowGroup* group_;
  char delimiter_;
  std::vector<Place> places_;
  TruthRuns truths_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t marks_before_ = 0;
  std::size_t line_ = 0;
  std::vector<std::uint64_t> marks_;
  std::string unquoted_;
};

}  // namespace hornbook
