// Writes a row that was answered by columns, as the row writer would, without making values of it.
#pragma once

#include "batch/columns/column_answers.hpp"
#include "batch/columns/text_cache.hpp"
#include "batch/row_writer.hpp"

namespace hornbook {

class ColumnWriter {
 public:
  explicit ColumnWriter(const RowWriter& rows);

  // False, with nothing written, for a row that has a key with no column.
  bool append(const RowGroup& group, const ColumnAnswers& answers, std::size_t row, std::string& out);

 private:
  // Each text has what parts it from the cell before or after.
  struct GoalTexts {
    std::string before;
    std::array<std::string, 3> truths;  // unknown, no and yes
    const void* plan = nullptr;         // whose codes the choices are by
    std::vector<std::string> choices{};
  };

  bool append_copied(std::span<const RowGroup::Copied> cells, std::string& out) const;
  void append_goal(const ColumnAnswers::Goal& goal, GoalTexts& texts, std::size_t row,
                   std::string& out) const;
  void append_number(const FractionsView& number, std::size_t row, std::string& out) const;
  void append_further(const RowGroup& group, const ColumnAnswers& answers, std::size_t row, std::string& out);
  std::string cell_for(const Value& value) const;

  const RowWriter* rows_;
  bool is_json_;
  char mark_;
  std::vector<GoalTexts> goals_;
  std::string ranking_;
  GoalTexts further_;
  std::size_t key_bytes_ = 0;
  TextCache<std::string> member_texts_{key_bytes_};  // as they stand in a key
};

}  // namespace hornbook
