// What people write from habit, in English or from other languages, and our spelling of it.
#pragma once

#include <string>
#include <string_view>

namespace hornbook {

// For a syntax error at the token that starts at `fault`, in the line that starts at `line`. Empty if it is
// no such habit.
std::string syntax_hint(const char* line, const char* fault);

// Our spelling of a function that other languages have, or empty.
std::string_view function_hint(std::string_view word);

}  // namespace hornbook
