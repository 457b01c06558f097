#include "frontends/cli/formatting.hpp"

#include <algorithm>

#include "frontends/cli/console.hpp"
#include "rules_lang/editing/formatter.hpp"
#include "support/platform/input_file.hpp"
#include "support/platform/output_file.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Whether it changes.
bool format_file(const std::string& path, const Options& options, std::ostream& out) {
  InputFile file(path, {options.encoding});
  const TextBuffer text = file.read_all();
  const std::string result = formatted(file.name(), text);
  const bool changes = result != std::string_view(text);
  if (options.only_check) {
    if (changes) out << printable(file.name()) << " would change\n";
  } else if (path == "-") {
    out << file.encoded(result);
  } else if (changes) {
    OutputFile output(path);
    output.stream() << file.encoded(result);
    output.commit();
  }
  return changes;
}

}  // namespace

int format_files(const Options& options, std::ostream& out) {
  int status = 0;
  for (const std::string& path : options.files) {
    try {
      if (format_file(path, options, out) && options.only_check) status = std::max(status, 1);
    } catch (const InputError& error) {
      show(error.diagnostics());
      status = 2;
    }
  }
  return status;
}

}  // namespace hornbook
