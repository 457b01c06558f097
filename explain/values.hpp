// The answer of `run` as text.
#pragma once

#include <ostream>
#include <span>

#include "engine/case.hpp"

namespace hornbook {

// A line for each name: its value and its meaning, then any ranked evidence and advice.
void write_values_text(const Case& subject, std::span<const Atom> names, std::ostream& out);

std::string shown_value(const Case& subject, Atom name);  // yes, no, unknown, none, or the value

}  // namespace hornbook
