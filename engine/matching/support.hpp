// What each row and each instance rests on. An instance needs all the rows that it matched. A row needs a
// root, such as a fact, or an instance that makes it.
#pragma once

#include <span>
#include <vector>

#include "engine/matching/row.hpp"
#include "support/platform/large_vector.hpp"

namespace hornbook {

class Support {
 public:
  struct Losses {
    std::vector<Row> rows;
    std::vector<ClauseId> clauses;  // of the instances that went
  };

  bool has(Row row) const { return row < rows_.size() && rows_[row].present; }
  void prefetch_row(Row row) const {
    if (row < rows_.size()) prefetch(&rows_[row]);
  }
  std::size_t instances() const { return instance_count_; }

  void add_row(Row row, bool recursive);  // `recursive`: it may help to make itself
  void add_root(Row row);
  void drop_root(Row row);
  void add_instance(std::span<const Row> matched, std::span<const Row> made,
                    std::span<const ClauseId> clauses);

  // Removes all that the dropped roots alone held up.
  const Losses& find_losses();

 private:
  using InstanceId = std::uint32_t;
  using LinkId = std::uint32_t;

  // Between an instance and one of its rows, in that row's list. After those, an instance has one for each
  // clause.
  struct Link {
    std::uint32_t target = kNone;
    InstanceId instance = kNone;
    LinkId previous = kNone;
    LinkId next = kNone;
  };

  struct Instance {
    LinkId matched = 0;  // where each kind of link starts
    LinkId made = 0;
    LinkId clauses = 0;
    LinkId end = 0;
    std::uint32_t invalidated = 0;  // how many of the rows that it matched are
  };

  struct RowState {
    LinkId users = kNone;
    LinkId makers = kNone;
    std::uint32_t roots = 0;
    std::uint32_t sound_makers = 0;  // those with no invalidated row
    InstanceId founder = kNone;      // of a recursive row with no root: the maker that does not rest on it
    bool present = false;
    bool recursive = false;
    bool invalidated = false;
  };

  RowState& state(Row row);
  std::span<const Link> links(LinkId first, LinkId end) const {
    return std::span(links_).subspan(first, end - first);
  }
  void link(LinkId id, Row row, InstanceId instance, LinkId& first);
  void unlink(LinkId id, LinkId& first);
  void invalidate(Row row);
  void spread_invalidation();
  void restore(Row row, InstanceId founder);
  void spread_restoring();
  void remove(InstanceId id);

  LargeVector<RowState> rows_;
  LargeVector<Instance> instances_;
  LargeVector<Link> links_;
  std::vector<std::vector<InstanceId>> spare_;  // by their number of links, which they keep
  std::size_t instance_count_ = 0;
  std::vector<Row> unrooted_;
  std::vector<Row> invalidated_;
  std::vector<Row> restored_;
  Losses losses_;
};

}  // namespace hornbook
