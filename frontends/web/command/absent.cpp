// What the command lacks as WebAssembly.
#include <poll.h>
#include <unistd.h>

#include "frontends/cli/native.hpp"
#include "support/diagnostic.hpp"

namespace hornbook {

int serve_bases(const Options& /*options*/, std::ostream& /*out*/) {
  throw InputError({}, "`serve` needs the native program, and this is the one for Node",
                   "`hornbook publish BASE -o site.html` writes the same page as a file");
}

int serve_language(const Options& /*options*/, std::ostream& /*out*/) {
  throw InputError({}, "`lsp` needs the native program, and this is the one for Node",
                   "the studio is an editor that needs none");
}

// The terminal's own editing of a line has to do.
bool open_keyboard(Completer /*words*/) { return false; }  // NOLINT(performance-*)
std::optional<std::string> read_keyboard(const char* /*prompt*/) { return std::nullopt; }
void forget_typed_lines() {}

}  // namespace hornbook

// Emscripten cannot ask Node whether a pipe is ready, so the caller just tries again a little later.
extern "C" int poll(pollfd* /*files*/, nfds_t /*count*/, int /*timeout*/) {
  return usleep(2000);
}  // NOLINT(*-inconsistent-*)
