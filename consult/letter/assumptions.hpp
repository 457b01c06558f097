// The defaults that a letter's reasons rest on.
#pragma once

#include "consult/letter/letter.hpp"

namespace hornbook {

// It names at most so many, and else says how many there are.
std::vector<Letter::Paragraph> assumptions_of(const Session& session, std::vector<Atom> assumed,
                                              std::size_t most);

}  // namespace hornbook
