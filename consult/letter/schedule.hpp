// Many decisions as one table.
#pragma once

#include "consult/letter/letter.hpp"

namespace hornbook {

// Where the `for each` of this goal starts, or 0 if it is in none.
std::uint32_t block_of(const KnowledgeBase& kb, Atom goal);

// The goals of one block, with a row for each binding. Empty if there would be only one.
Letter::Table schedule_of(const Session& session, std::span<const Atom> goals);
// A row for each goal that is not zero.
Letter::Table amounts_table(const Session& session, std::span<const Atom> goals);

void shorten_table(Letter::Table& table, const Catalogue& language);  // to its first and last rows

}  // namespace hornbook
