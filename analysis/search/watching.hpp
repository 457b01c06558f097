// Which atoms a walk has to watch, so that an answer cannot change unseen.
#pragma once

#include <vector>
#include "engine/session.hpp"

namespace hornbook {

std::vector<Atom> cone_of(const KnowledgeBase& kb,
                          const std::vector<Atom>& atoms);  // all that could bear on them
std::vector<Atom> atoms_that_can_clash(const Session& session);

// Those on which their values rest in this case. Of a clause that is met or dead, it takes only the members
// that first made it so. In an inconsistent case, it takes those that led to the clash.
std::vector<Atom> atoms_behind(const Session& session, std::vector<Atom> atoms);

}  // namespace hornbook
