// Which decisions a letter tells, and in what order.
#pragma once

#include <span>
#include <vector>

#include "consult/letter/decision.hpp"

namespace hornbook {

struct Selection {
  struct Item {
    const Decision* decision;
    Premises roots;
    Atom likely = kNone;  // the name, or the value, for which there is only evidence
  };

  std::vector<Item> told{};
  std::vector<const Decision*> open{};  // and not among those
  bool is_nearest = false;              // All fail, and the one that is told came nearest.
};

Selection select_decisions(const Case& subject, std::span<const Decision> decisions);

bool is_refused(const Session& session, Atom goal);
bool is_open(const Case& subject, Atom goal);

}  // namespace hornbook
