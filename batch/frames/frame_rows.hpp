// The rows of a frame into a row group.
#pragma once

#include "batch/columns/json_rows.hpp"
#include "batch/frames/answer_chunk.hpp"
#include "batch/frames/frame_column.hpp"

namespace hornbook {

class MemberRows;

// Each member's row is counted from `first_row`.
void fill_cells(const FrameColumn& from, InputColumn& to, std::size_t first_row,
                std::span<const Placement> members);

class FrameRows {
 public:
  // The schema is a struct, whose members are the layout's columns.
  FrameRows(const KnowledgeBase& kb, const Layout& layout, const ArrowSchema& schema, MemberRows* members);
  void read_into(const Fields& fields, RowGroup& group);  // before any `fill`

  void bind(const ArrowArray& batch, std::size_t first_case);  // that is its first row in the population
  void fill(std::size_t first, std::size_t count);
  std::string_view as_json(std::size_t row);  // for the engine; until the next call

 private:
  struct Input {
    std::size_t place;  // in the frame
    FrameColumn column;
    InputColumn* flat = nullptr;  // null for lists and structs, which are read as JSON
  };

  const KnowledgeBase* kb_;
  const Layout* layout_;
  FrameColumn rows_;  // A whole row may be null, whatever its cells hold.
  std::vector<Input> inputs_;
  RowGroup* group_ = nullptr;
  std::optional<JsonRows> nested_;
  MemberRows* members_;  // null without any
  bool are_members_direct_ = false;
  std::size_t first_case_ = 0;
  std::string json_;
};

}  // namespace hornbook
