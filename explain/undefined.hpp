// The sums that keep a goal unknown although all their numbers are known.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/session.hpp"

namespace hornbook {

struct UndefinedSum {
  Atom sum;
  Atom goal;  // the first that waits for it
};

std::vector<UndefinedSum> undefined_sums(const Session& session, std::span<const Atom> goals);

std::string undefined_reason(const Session& session, Atom sum);  // "5 / 0 has a division by zero"
std::vector<std::string> undefined_notes(const Session& session, std::span<const Atom> goals);  // sentences

}  // namespace hornbook
