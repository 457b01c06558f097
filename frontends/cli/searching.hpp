// What `need`, `check`, `diff` and `sweep` share on the command line.
#pragma once

#include <functional>
#include "api/service.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/options.hpp"
#include "support/text.hpp"

namespace hornbook {

inline std::size_t members_to_try(const Options& options) {
  if (options.members.empty()) return SearchOptions::kUsualMembers;
  const std::int64_t count =
      Number::parse(options.members.back()).value_or(Number()).small_whole().value_or(0);
  if (count < 1 || count > std::int64_t{SearchOptions::kMostMembers})
    throw InputError({"--members"}, "`" + options.members.back() + "` is no count of members",
                     "give a whole number from 1 to 1000");
  return static_cast<std::size_t>(count);
}

// Shows the search's progress, and takes that line away before the answer is printed.
inline Answer searched(const Options& options, const std::function<Answer(const SearchOptions&)>& search) {
  Progress progress(true);
  const auto show_progress = [&](std::string_view stage, std::size_t done, std::size_t all) {
    if (progress.is_due())
      progress.update(printable(stage) + ": " + std::to_string(done) + " of " + std::to_string(all));
  };
  return search({options.effort, options.time_limit ? deadline_in(*options.time_limit) : Deadline::max(),
                 members_to_try(options), show_progress});
}

inline int status_of(const Answer& found, const Options& options) {
  return found.is_ok() && (!options.strict || found.is_complete()) ? 0 : 1;
}

}  // namespace hornbook
