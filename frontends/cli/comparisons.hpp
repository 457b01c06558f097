// The commands that may read two bases.
#pragma once

#include <ostream>

#include "frontends/cli/options.hpp"

namespace hornbook {

int diff_versions(const Options& options, std::ostream& out);
int sweep_input(const Options& options, std::ostream& out);

}  // namespace hornbook
