// A frame of cases, and for some of its lists a frame of members, joined by a key.
#pragma once

#include <optional>
#include <string>
#include <vector>
#include "batch/frames/frame_table.hpp"
#include "kb/knowledge_base.hpp"

namespace hornbook {

struct MemberTable {
  std::string list;
  std::string key;  // the column that it shares with the frame of its owners
  FrameTable table;

  // The rest is set by the join. An owner is a row of cases, or a *place* in the order of the outer list.
  std::optional<std::size_t> outer{};
  std::vector<std::uint32_t> order{};   // its rows, owner by owner, and then the strays, which have none
  std::vector<std::uint32_t> starts{};  // by owner, its first place; and then that of the first stray
};

struct Population {
  FrameTable cases;
  std::vector<MemberTable> lists{};

  // Each key must stand for one owner, or it is an InputError.
  void join(const KnowledgeBase& kb);
  // The place of the first member of that case. The next case's ends them.
  std::size_t first_place(const MemberTable& members, std::size_t row) const {
    return members.starts[members.outer ? lists[*members.outer].starts[row] : row];
  }
};

const List& list_called(const KnowledgeBase& kb, const std::string& word);  // else an InputError

}  // namespace hornbook
