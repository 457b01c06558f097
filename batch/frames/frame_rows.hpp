// The rows of a frame into a sheet.
#pragma once

#include "batch/columns/json_rows.hpp"
#include "batch/frames/frame_column.hpp"

namespace hornbook {

class FrameRows {
 public:
  // The schema is a struct, whose members are the layout's columns.
  FrameRows(const KnowledgeBase& kb, const Layout& layout, const ArrowSchema& schema);
  void read_into(const Fields& fields, Sheet& sheet);  // before any `fill`

  void bind(const ArrowArray& batch);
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
  Sheet* sheet_ = nullptr;
  std::optional<JsonRows> nested_;
  std::string json_;
};

}  // namespace hornbook
