// `serve` and `schema`.
#pragma once

#include <ostream>

#include "frontends/cli/options.hpp"

namespace hornbook {

int serve_bases(const Options& options, std::ostream& out);
int print_schema(const Options& options, std::ostream& out);

}  // namespace hornbook
