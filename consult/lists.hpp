// What an answer about a list takes along, and when a numbered list is asked to go on.
#pragma once

#include "consult/planner.hpp"
#include "engine/live_session.hpp"

namespace hornbook {

void drop_replaced_members(const Session& session, Edit& edit);
void complete_lists(const Session& session, Edit& edit);  // with their next members and their positions
// The whole list, or the end of a numbered one. What was said about someone who has left every list goes with
// them.
Edit with_members(const Session& session, const Name& list, Facts facts);
// A numbered list starts with a yes, and ends with a no. Any other answer is returned as it is.
Edit with_numbered_list(Edit answer, const Session& session);
// In place of "is there another?", an open question about the last member.
std::optional<Question> last_member_first(const Session& planning, std::optional<Question> question,
                                          std::span<const Atom> goals);

}  // namespace hornbook
