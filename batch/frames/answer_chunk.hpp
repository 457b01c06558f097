// The answers for some rows of a frame, laid out as Arrow wants them.
#pragma once

#include "batch/columns/column_answers.hpp"
#include "batch/frames/frame.hpp"
#include "batch/frames/frame_column.hpp"
#include "batch/row_writer.hpp"

namespace hornbook {

// Rows are added in order.
struct AnswerColumn {
  AnswerColumn(Type kind, std::size_t rows, NumberFormat numbers = {});

  void add(const Value& value);
  void add_text(std::string_view text);
  // A sheet's rows from `first` up to `end`. The sheet starts at a multiple of 64 rows.
  void add(const ColumnAnswers::Goal& goal, std::size_t first, std::size_t end);
  void add_unknown(std::size_t count);

  Type type;  // A choice stands for any text.
  std::size_t size = 0;
  std::vector<std::uint64_t> known;
  std::vector<std::uint64_t> truths;
  std::vector<std::int32_t> days;
  std::vector<std::int64_t> text_ends{0};
  std::string texts;
  std::vector<Int128> digits;
  std::vector<double> floats;
  NumberFormat format;
  std::vector<std::size_t> too_large;  // rows that are left unknown

 private:
  void add_number(std::string_view text);
  bool add_decimals(const ColumnAnswers::Goal& goal, std::size_t first, std::size_t end);
  void mark_known() { known[size / 64] |= std::uint64_t{1} << (size % 64); }
};

// A column for each goal, one for each ranking, and the problems.
struct AnswerChunk {
  AnswerChunk(const KnowledgeBase& kb, std::size_t count, NumberFormat numbers);

  void add(const RowAnswer& answer);
  void add(const ColumnAnswers& answers, std::size_t first, std::size_t end);
  void note_too_large(const KnowledgeBase& kb);  // as problems, once all rows are added

  std::size_t rows;
  std::size_t goals;
  std::vector<AnswerColumn> columns;
  std::size_t undefined = 0;  // rows in which a sum without a result leaves a goal unknown
  std::string first_undefined;
};

}  // namespace hornbook
