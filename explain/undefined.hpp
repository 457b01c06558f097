// The sums that keep a goal unknown although no number is still to come.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/session.hpp"

namespace hornbook {

struct UndefinedExpression {
  Atom sum;
  Atom goal;  // the first that waits for it
};

std::vector<UndefinedExpression> undefined_expressions(const Session& session, std::span<const Atom> goals);

std::string undefined_reason(const Session& session, Atom sum);  // "5 / 0 has a division by zero"
std::vector<std::string> undefined_notes(const Session& session, std::span<const Atom> goals);  // sentences

// A goal with variables has no instances until its lists are given.
std::vector<std::string> list_notes(const Session& session);
std::vector<std::string> notes_on(const Session& session, std::span<const Atom> goals);  // both kinds

}  // namespace hornbook
