#include "frontends/cli/serving.hpp"

#include <fmt/format.h>

#include "api/openapi.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/inputs.hpp"
#include "frontends/http/server.hpp"
#include "rules_lang/lint/warnings.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

struct Denied {};

Shelf::Events events_of_bases(const Options& options) {
  constexpr std::size_t kInstancesPerRequest = 1'000'000;  // A request's facts decide how many there are.
  return {
      .load =
          [&](const std::string& path) {
            log_stage("reading " + path);
            return load_file(path, {.max_instances = options.max_instances.value_or(kInstancesPerRequest),
                                    .encoding = options.encoding,
                                    .for_many_cases = true});
          },
      .loaded =
          [&](const std::string& name, const Program& program, bool is_at_start) {
            show(warnings_of(program.kb()));
            if (!is_at_start)
              return tell(fmt::format("Reloaded {}, which now has the digest {}.", name, program.digest()));
            protect_inputs(options.log, program.kb());
            if (options.deny_warnings && warnings_shown() != 0) throw Denied();
          },
      .failed =
          [](const std::string& name, const InputError& error, bool has_older) {
            show(error.diagnostics());
            tell(has_older ? "Still serving the last good version of " + name + "."
                           : "Not serving " + name + ".");
          },
      .removed = [](const std::string& name) { tell("No longer serving " + name + "."); }};
}

}  // namespace

int serve_bases(const Options& options, std::ostream& out) {
  const ServerEvents events{.of_bases = events_of_bases(options),
                            .listening =
                                [&](const std::string& address) {
                                  out << "Serving " << printable(options.base) << " at " << address << '\n'
                                      << std::flush;
                                },
                            .log_failed =
                                [](const InputError& error) {
                                  show(error.diagnostics());
                                  tell("Still writing to the log that was open.");
                                },
                            .answered = options.verbose ? log_stage : nullptr};
  const bool is_private =
      options.allowed_hosts.empty() &&
      (options.host.starts_with("127.") || options.host == "::1" || options.host == "localhost");
  try {
    serve({.path = options.base,
           .host = options.host,
           .port = options.port,
           .watch = options.watch,
           .access = {options.allowed_hosts, options.allowed_origins},
           .for_author = !options.no_author && (options.author || is_private),
           .inputs_only = options.inputs_only,
           .log = options.log,
           .searches = options.searches},
          events);
  } catch (const Denied&) {
    return 1;
  }
  return 0;
}

int print_schema(const Options& options, std::ostream& out) {
  write_openapi(load_program(options), out);
  return 0;
}

}  // namespace hornbook
