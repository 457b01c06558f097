// `batch` and `diff` on a table of cases with tables of members.
#pragma once

#include <ostream>
#include "batch/frames/population.hpp"
#include "engine/program.hpp"
#include "frontends/cli/options.hpp"

namespace hornbook {

Population load_population(const Options& options, const KnowledgeBase& kb);
int screen_with_members(const Program& program, const Options& options, char delimiter, std::ostream& out);

}  // namespace hornbook
