#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <csignal>
#include <new>

#include "frontends/cli/commands.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/inputs.hpp"
#include "frontends/cli/table_output.hpp"
#include "support/platform/output_file.hpp"

int main(int count, char** arguments) {
  using namespace hornbook;  // NOLINT(*-using-namespace)
  // A closed pipe or a full quota then comes back from `write`, and is reported like any other failure.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
#ifdef __GLIBC__
  // Compiling frees a great many small blocks at once. Merging each as it goes is a tenth faster than doing
  // so later.
  mallopt(M_MXFAST, 0);
#endif
  try {
    int status = 0;
    const std::optional<Options> options = parse_arguments(count, arguments, status);
    if (!options) return status;
    start_logging(options->verbose);
    allow_warnings(options->allowed);
    const bool has_rows = options->command == "batch" || options->command == "diff";
    refuse_foreign_format(options->output, has_rows && wants_workbook(options->output, options->format));
    const bool to_file = !options->output.empty() && options->output != "-";
    OutputFile output = to_file ? OutputFile(options->output) : OutputFile(STDOUT_FILENO, "<stdout>");
    status = run_command(*options, output.stream());
    output.commit();
    log_stage("done");
    return is_denied(*options) && status != 2 ? 1 : status;
  } catch (const InputError& error) {
    show(error.diagnostics());
  } catch (const std::bad_alloc&) {
    tell("hornbook: error: out of memory");
  } catch (const std::exception& error) {
    tell(std::string("hornbook: error: ") + error.what());
  }
  return 2;
}
