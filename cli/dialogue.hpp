#pragma once

#include <ostream>

#include "cli/options.hpp"

namespace hornbook {

// The interview in a terminal, or from a pipe. Returns the exit status.
int consult(const Options& options, std::ostream& out);

}  // namespace hornbook
