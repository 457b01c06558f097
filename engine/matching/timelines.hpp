// The days on which the names over time of one case change.
#pragma once

#include <map>
#include <vector>

#include "engine/matching/row.hpp"
#include "kb/builder.hpp"

namespace hornbook {

class Timelines {
 public:
  explicit Timelines(Builder& builder) : builder_(&builder) {}

  void add(const Fact& fact, Atom name);  // each, before any day is looked up
  // The row that ties the name to the latest change before its day. There is none on the day of a change.
  void look_up(Atom name, std::vector<Row>& out);

 private:
  struct Day {
    std::uint32_t constant = kNone;  // if there is a change
    bool is_open = false;
    bool is_last = false;  // It is said not to change after this.
  };
  using Days = std::map<std::int64_t, Day>;

  struct Announced {
    Days* days;
    std::int64_t after;
    Date next;
  };

  Days& days_of(Atom name, const Timeline& timeline);
  void add_announced_changes();

  Builder* builder_;
  std::vector<Announced> announced_;
  std::map<std::vector<std::uint32_t>, Days> series_;  // by the tuple without its day
};

}  // namespace hornbook
