// `format`.
#pragma once

#include <ostream>

#include "frontends/cli/options.hpp"

namespace hornbook {

int format_files(const Options& options, std::ostream& out);

}  // namespace hornbook
