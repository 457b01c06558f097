// `publish`.
#pragma once

#include <ostream>

#include "frontends/cli/options.hpp"

namespace hornbook {

int publish_base(const Options& options, std::ostream& out);

}  // namespace hornbook
