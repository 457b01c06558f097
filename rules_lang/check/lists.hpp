// Lists that are nested or numbered, and the positions of members.
//
// Nothing that a member could bring about is ruled out while its list is open. A plain list is open until it
// is given. A numbered one is also open after a member, while the interview has yet to ask for another. A
// nested one is open for each owner by itself, and for a name that does not say whose list it rests on, while
// anyone's is.
#pragma once

#include "rules_lang/check/draft.hpp"

namespace hornbook {

void check_list_declaration(Node statement, const Draft& draft);
void add_list(Node statement, std::uint32_t asking, Draft& draft);
void declare_positions(Node statement, Draft& draft);  // after every list
void add_list_rules(Draft& draft, std::vector<typed::Rule>& out);

void check_use_of_list(Node name, Draft& draft);
void refuse_concluded_list(Node name, Draft& draft);

}  // namespace hornbook
