// Up to 512 rows of a table, held by columns.
#pragma once

#include <deque>

#include "batch/columns/input_column.hpp"

namespace hornbook {

class RowGroup {
 public:
  struct Row {
    std::string_view text{};  // in its block
    std::size_t line = 0;
    std::size_t end_of_copied = 0;
    std::size_t end_of_members = 0;
    const std::string* refused_key = nullptr;  // in JSON
  };

  // What a member of a row of JSON is called.
  struct MemberName {
    std::string key;  // equal for all spellings of it; empty if the columns cannot take it
    std::string text{};
  };
  struct Member {
    std::size_t list;  // its field
    std::size_t slot;
    std::size_t place;  // in its list
    const MemberName* name = nullptr;
    bool is_confusable = false;  // so a number alone will not do for it
  };
  struct Copied {
    const std::string* header;
    std::string_view text;
    bool is_json = false;  // a number, a literal or a container, as we would write it
  };

  RowGroup(const KnowledgeBase& kb, const Layout& layout, const Fields& fields);

  void start();
  void add_row(std::string_view text, std::size_t line, const std::string* refused_key = nullptr) {
    rows_[size_++] = {text, line, copied.size(), members.size(), refused_key};
  }
  std::string_view keep(std::string_view text) { return texts_.emplace_back(text); }  // until `start`
  void finish();

  std::size_t size() const { return size_; }
  bool is_full() const { return size_ == Lanes::kCount; }
  const Row& row(std::size_t index) const { return rows_[index]; }
  std::span<const Copied> copied_in(std::size_t index) const {
    return {copied.data() + (index == 0 ? 0 : rows_[index - 1].end_of_copied),
            copied.data() + rows_[index].end_of_copied};
  }

  std::span<const Member> members_in(std::size_t index) const {
    return {members.data() + (index == 0 ? 0 : rows_[index - 1].end_of_members),
            members.data() + rows_[index].end_of_members};
  }
  std::string member_name(std::size_t row, std::size_t slot) const;  // as the engine has it
  // False if the row has it already, or there is no such slot.
  bool add_member(std::size_t list, std::size_t slot, std::size_t place, std::size_t row);
  std::string why_refused(std::size_t row) const;

  std::vector<InputColumn> columns;  // by field
  std::vector<Copied> copied;
  Lanes refused;  // the rows that are left to the engine
  std::vector<Member> members;
  std::vector<std::size_t> rooms;  // by field: the slots that its list needs, or for a nested one the places

 private:
  std::size_t most_members_;
  std::vector<Row> rows_ = std::vector<Row>(Lanes::kCount);
  std::size_t size_ = 0;
  std::deque<std::string> texts_;
  std::unique_ptr<std::size_t> cached_bytes_ = std::make_unique<std::size_t>();
};

}  // namespace hornbook
