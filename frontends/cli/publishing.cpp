#include "frontends/cli/publishing.hpp"

#include <unistd.h>

#include <cstdlib>

#include "frontends/cli/console.hpp"
#include "frontends/cli/inputs.hpp"
#include "frontends/screens/site.hpp"
#include "support/platform/input_file.hpp"

namespace hornbook {
namespace {

// Where the npm package says, or else beside the program: in the folder that it was built in, or as
// installed.
std::string blank_site() {
  const char* const named = std::getenv("HORNBOOK_BLANK_SITE");
  const std::string program = path_of_program();
  for (const std::string& path :
       {std::string(named == nullptr ? "" : named), path_beside(program, "../dist/blank-site.html"),
        path_beside(program, "../share/hornbook/blank-site.html")}) {
    if (std::string blank = read_bytes(path); !blank.empty()) return blank;
  }
  throw InputError({}, "publishing needs the engine as WebAssembly, which has not been built",
                   "run scripts/web once, or publish with the npm package or the studio");
}

}  // namespace

int publish_base(const Options& options, std::ostream& out) {
  if (options.output.empty() && isatty(STDOUT_FILENO) != 0)
    throw InputError({}, "the page is too long for a terminal", "name a file for it: -o site.html");
  const Program program = load_program(options, {.max_instances = kInstancesPerRequest});
  write_site(program, blank_site(), {options.author, program.max_instances()}, out);
  show({warning_of_site(program.kb())});
  return 0;
}

}  // namespace hornbook
