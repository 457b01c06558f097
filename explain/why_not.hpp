// Why a name does not hold: each rule that could conclude it and all that blocks it, down to the inputs.
#pragma once

#include <string>
#include <vector>

#include "engine/case.hpp"
#include "explain/citation.hpp"

namespace hornbook {

struct BlockedRule {
  Citation rule;
  // Entries. For `not X`, the rules are those for X, and these are what would have stopped each.
  std::vector<std::uint32_t> failed{};
  std::vector<std::uint32_t> missing{};
  std::size_t distance = 0;  // Nearest first: a missing condition counts 1 and a failed one 2.
  Truth applies = Truth::False;
  std::string note{};  // its `because`, which may not be true unless it applies
};

// A condition that does not hold.
struct Blocked {
  std::string name;
  std::string means{};
  bool failed = false;  // else unknown
  bool input = false;
  std::string reason{};  // what settled it other than its rules, or why nothing can
  std::vector<BlockedRule> rules{};
  std::vector<std::uint32_t> operands{};  // of a comparison or a `let`
  Atom subject = kNone;                   // the name that it is about, where the base has it
  bool is_rival = false;  // It is an earlier link or an exception, which stands in the way by applying.
  std::string claim{};    // what holds in its place
};

struct WhyNot {
  Case subject;
  Target target;
  bool holds = false;              // then there is nothing to explain
  std::vector<Blocked> entries{};  // each once; the target is the first
  std::vector<std::vector<std::uint32_t>> cycles{};
  std::vector<Name> lacking{};  // what the nearest bindings of rules with variables lack

  bool is_only_an_input(const Blocked& entry) const {
    return entry.input && entry.rules.empty() && &entry != entries.data();
  }
};

WhyNot why_not(const Case& subject, const Target& target);

}  // namespace hornbook
