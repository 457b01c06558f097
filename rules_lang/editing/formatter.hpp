// Lays out a rule file. Only spaces and line breaks change, and the dashes under a table's headings.
#pragma once

#include <string>

#include "support/sources.hpp"

namespace hornbook {

// Text that does not parse is an InputError. Both texts end their lines with \n.
std::string formatted(const std::string& name, std::string_view text);

}  // namespace hornbook
