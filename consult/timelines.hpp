// A name over time is asked for the first day that matters, and then whether and when it changed.
#pragma once

#include "engine/live_session.hpp"

namespace hornbook {

// The earliest open day of the input's timeline, if it has one. Else the input.
Atom first_day_that_matters(const Session& planning, Atom input, std::span<const Atom> goals);
// With the fact that keeps the timeline open, and without the later answers that the new one undoes.
Edit with_timeline(Edit answer, const Session& session);

void drop_whole_timelines(const Session& session, Edit& edit);  // where it drops `salary` without a day

}  // namespace hornbook
