// What people write from habit, in English or from other languages, and our spelling of it.
#pragma once

#include <string>

namespace hornbook {

// For a syntax error at the token that starts at `fault`, in the line that starts at `line`. Empty if it is
// no such habit.
std::string habit_hint(const char* line, const char* fault);

}  // namespace hornbook
