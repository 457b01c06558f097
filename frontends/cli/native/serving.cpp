// `serve` and `lsp`.
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "frontends/cli/console.hpp"
#include "frontends/cli/inputs.hpp"
#include "frontends/cli/native.hpp"
#include "frontends/http/server.hpp"
#include "frontends/lsp/language_server.hpp"
#include "frontends/screens/screens.hpp"
#include "rules_lang/lint/warnings.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

struct Denied {};

Shelf::Events events_of_bases(const Options& options) {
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

int serve_language(const Options& /*options*/, std::ostream& out) {
  // A base that includes /dev/stdin must not eat the editor's messages.
  const int input = dup(STDIN_FILENO);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);  // NOLINT(*-vararg)
  return input >= 0 && serve_editor(input, out, HORNBOOK_VERSION) ? 0 : 1;
}

}  // namespace hornbook
