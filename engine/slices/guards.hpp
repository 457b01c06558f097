// In `if line(?l) and sku(?l) = ?p and product(?p) …`, an asked `sku` binds no variable, so each line gets an
// instance for each product. But once its value is known, all except one are dead. Such a test is a guard.
#pragma once

#include <functional>

#include "engine/session.hpp"

namespace hornbook {

struct Guard {
  const Slot* name;
  std::uint32_t variable;
  const Source* range;  // the first of the plan that has all the name's arguments; null if it has none
};

std::vector<Guard> guards_of(const Template& rule, const JoinPlan& plan, const KnowledgeBase& kb);

// Calls `use` with the value of each guard of the rule. False if one is unknown, or has no instance to show
// it.
bool read_guards(const Template& rule, const Session& session, const std::function<void(const Value&)>& use);

}  // namespace hornbook
