#pragma once

#include <ostream>

#include "frontends/cli/options.hpp"

namespace hornbook {

// The exit status. Unusable input is an InputError.
int run_command(const Options& options, std::ostream& out);

}  // namespace hornbook
