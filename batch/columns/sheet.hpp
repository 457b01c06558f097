// Up to 512 rows of a table, held by columns.
#pragma once

#include <deque>

#include "batch/columns/input_column.hpp"

namespace hornbook {

class Sheet {
 public:
  struct Row {
    std::string_view text{};  // in its block
    std::size_t line = 0;
    std::size_t end_of_copied = 0;
  };
  struct Copied {
    const std::string* header;
    std::string_view text;
    bool is_json = false;  // a number, a literal or a container, as we would write it
  };

  Sheet(const KnowledgeBase& kb, const Layout& layout, const Fields& fields);

  void start();
  void add_row(std::string_view text, std::size_t line) { rows_[size_++] = {text, line, copied.size()}; }
  std::string_view keep(std::string_view text) { return texts_.emplace_back(text); }  // until `start`
  void finish();

  std::size_t size() const { return size_; }
  bool is_full() const { return size_ == Lanes::kCount; }
  const Row& row(std::size_t index) const { return rows_[index]; }
  std::span<const Copied> copied_in(std::size_t index) const {
    return {copied.data() + (index == 0 ? 0 : rows_[index - 1].end_of_copied),
            copied.data() + rows_[index].end_of_copied};
  }

  std::vector<InputColumn> columns;  // by field
  std::vector<Copied> copied;
  Lanes refused;            // the rows that are left to the engine
  std::size_t members = 0;  // the most that a row has

 private:
  std::vector<Row> rows_ = std::vector<Row>(Lanes::kCount);
  std::size_t size_ = 0;
  std::deque<std::string> texts_;
  std::unique_ptr<std::size_t> cached_bytes_ = std::make_unique<std::size_t>();
};

}  // namespace hornbook
