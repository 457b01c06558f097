// A part of a tally that compares members with each other, as in `count of (m(?j) and v(?j) > v(?i))`, taken
// apart. ?j is the *member*, and ?i the *owner* of the tally.
#pragma once

#include <optional>
#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

struct Pairing {
  // What one side brings to a test.
  struct Key {
    enum class Kind : std::uint8_t { Yes, Slot, Term, Computed };

    Kind kind = Kind::Yes;
    std::uint32_t slot = kNone;  // whose truth it is
    Term term{};
    Computation computation{};
  };
  // "The member's key compares so with the owner's."
  struct Test {
    Key member{};
    Comparator comparator = Comparator::Equal;
    Key owner{};
    std::uint32_t slot = kNone;  // that it decides. Without one it must hold, as both have that variable.
  };

  std::uint32_t rule = kNone;  // the template
  Template members;            // These two only fill their own slots.
  Template owners;
  std::vector<Test> tests{};     // in the best order to sort by
  ClauseForm part{};             // without its amount
  std::uint32_t amount = kNone;  // the slot, which is the member's
};

std::vector<Pairing> pairings_of(const KnowledgeBase& kb);

}  // namespace hornbook
