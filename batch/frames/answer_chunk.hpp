// The answers for some rows of a frame, laid out as Arrow wants them.
#pragma once

#include "batch/columns/column_answers.hpp"
#include "batch/frames/frame.hpp"
#include "batch/frames/frame_column.hpp"
#include "batch/row_writer.hpp"

namespace hornbook {

// Where a row group has a member, and its row in its own frame.
struct Placement {
  std::uint32_t row = 0;
  std::uint16_t lane = 0;
  std::uint16_t slot = 0;
};

// Rows are added in order.
struct AnswerColumn {
  AnswerColumn(Type kind, std::size_t rows, NumberFormat numbers = {});

  void add(const Value& value);
  void add_text(std::string_view text);
  // A group's rows from `first` up to `end`. The row group starts at a multiple of 64 rows.
  void add(const ColumnAnswers::Goal& goal, std::size_t first, std::size_t end);
  void add(std::span<const ColumnAnswers::Goal* const> by_slot, std::span<const Placement> members,
           bool is_false_unless_listed);
  void add_copy(const AnswerColumn& from, std::size_t row);
  void add_unknown(std::size_t count);

  bool is_known(std::size_t row) const { return (known[row / 64] >> (row % 64) & 1U) != 0; }
  std::string_view text(std::size_t row) const {
    return {texts.data() + text_ends[row], texts.data() + text_ends[row + 1]};
  }
  Value value(std::size_t row) const;  // not of floats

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
  // How a goal's numerators become digits. With a `most` of 0, they must be written out first.
  struct Scaling {
    Int128 factor = 1;
    Int128 most = 0;
    double divisor = 1;
  };

  Scaling scaling_for(const ColumnAnswers::Goal& goal) const;
  void add_cell(const ColumnAnswers::Goal& goal, const Scaling& scaling, std::size_t lane);
  void add_truth(bool truth);
  void add_number(std::string_view text);
  bool add_decimals(const ColumnAnswers::Goal& goal, std::size_t first, std::size_t end);
  void mark_known() { known[size / 64] |= std::uint64_t{1} << (size % 64); }
};

// A column for each goal, one for each ranking, and the problems.
struct AnswerChunk {
  AnswerChunk(const std::vector<FrameAnswers::Heading>& headings, std::size_t count,
              std::size_t rankings = 0);

  void add(const RowAnswer& answer);
  void add(const ColumnAnswers& answers, std::size_t first, std::size_t end);
  void note_too_large(
      const std::vector<FrameAnswers::Heading>& headings);  // as problems, once all rows are added

  std::size_t rows;
  std::size_t goals;
  std::vector<AnswerColumn> columns;
  std::size_t undefined = 0;  // rows in which a sum without a result leaves a goal unknown
  std::string first_undefined;
  std::map<std::string, std::size_t> causes;  // of answering rows one by one
};

}  // namespace hornbook
