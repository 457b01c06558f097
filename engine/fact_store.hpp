// The facts of a case that keeps changing, by the atoms of their names.
#pragma once

#include <vector>

#include "kb/facts.hpp"
#include "kb/literal.hpp"
#include "support/platform/large_vector.hpp"

namespace hornbook {

class FactStore {
 public:
  void add(Atom name, Fact fact);
  void take(Atom name, Facts& out);  // Moves out all that is said of the name.
  Facts in_order() const;            // as they were added

  template <class Use>
  void for_each_about(Atom name, Use use) const {
    for (std::uint32_t at = name < first_.size() ? first_[name] : kNone; at != kNone; at = slots_[at].next)
      use(slots_[at].fact);
  }

 private:
  struct Slot {
    Fact fact;
    std::uint64_t order = 0;  // 0 while it is spare
    std::uint32_t next = kNone;
  };

  LargeVector<Slot> slots_;
  LargeVector<std::uint32_t> first_;  // by atom
  std::vector<std::uint32_t> spare_;
  std::uint64_t added_ = 0;
};

}  // namespace hornbook
