// The members of a population's cases into a row group, or into a row of JSON.
#pragma once

#include <vector>
#include "batch/frames/frame_rows.hpp"
#include "batch/frames/population.hpp"

namespace hornbook {

// The name that a column of that list's frame gives, with 1 for each member. Its word is empty if there is
// none.
Name name_in_members(const KnowledgeBase& kb, const std::string& list, const std::string& header);

// Each thread has its own.
class MemberRows {
 public:
  MemberRows(const KnowledgeBase& kb, const Layout& layout, const Population& population);

  // False if their cells must pass through JSON, which follows the members' names.
  bool read_into(const Fields& fields, RowGroup& group);
  void fill(std::size_t first_case, std::size_t count);
  void note_slots(std::size_t first_case, std::size_t count);    // that the reader of JSON gave them
  void append_json(std::size_t row, std::string& object) const;  // each list of that case, as a member

  // Of the row group's cases, in the order of the join.
  std::span<const Placement> placements(std::size_t list) const { return lists_[list].placements; }

 private:
  struct Input {
    std::vector<FrameColumn> by_batch;
    Name name;
    InputColumn* column = nullptr;
  };
  struct OfList {
    const MemberTable* members;
    std::vector<Input> inputs{};
    std::size_t field = 0;
    std::vector<Placement> placements{};
  };

  void place(OfList& list, std::size_t first_case, std::size_t count);
  void fill_inputs(OfList& list);
  void append_list(std::size_t list, std::size_t owner, std::string& object) const;

  const KnowledgeBase* kb_;
  const Population* population_;
  std::vector<OfList> lists_;
  RowGroup* group_ = nullptr;
  std::size_t most_members_ = 0;
  std::vector<std::uint8_t> slots_taken_;  // by lane, and then by outer slot, where 0 is the case
  std::vector<Placement> of_batch_;
};

}  // namespace hornbook
