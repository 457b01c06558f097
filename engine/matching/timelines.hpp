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
  };
  using Days = std::map<std::int64_t, Day>;

  Days& days_of(Atom name, const Timeline& timeline);

  Builder* builder_;
  std::map<std::vector<std::uint32_t>, Days> series_;  // by the tuple without its day
};

}  // namespace hornbook
