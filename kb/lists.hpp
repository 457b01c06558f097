// What the facts of a case imply about its lists.
#pragma once

#include "kb/vocabulary.hpp"

namespace hornbook {

// Says each list once. `not member(?_)` takes back the members before it, and gives way to those after it.
void settle_lists(const Vocabulary& names, Facts& facts);

// The name of a member that has none. A number alone would be another list's too, unless it `may_be_plain`.
std::string unnamed_member(const Name& whole_list, std::size_t place, bool may_be_plain);

// A numbered list gets that member, and stays open after it.
void add_numbered_member(const Vocabulary& names, const Name& whole_list, std::size_t place, Facts& out);

// Adds the member that a numbered list is said to continue with, and gives each member its position.
void complete_lists(const Vocabulary& names, Facts& facts);

}  // namespace hornbook
