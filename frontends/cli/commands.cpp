#include "frontends/cli/commands.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <map>

#include "analysis/test/testing.hpp"
#include "api/openapi.hpp"
#include "api/service.hpp"
#include "batch/batch.hpp"
#include "batch/chosen_goals.hpp"
#include "dmn/import.hpp"
#include "frontends/cli/comparisons.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/dialogue.hpp"
#include "frontends/cli/formatting.hpp"
#include "frontends/cli/inputs.hpp"
#include "frontends/cli/native.hpp"
#include "frontends/cli/populations.hpp"
#include "frontends/cli/publishing.hpp"
#include "frontends/cli/searching.hpp"
#include "frontends/cli/table_output.hpp"
#include "io/facts/fact_reader.hpp"
#include "io/formats/exports.hpp"
#include "support/platform/output_file.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

int status(bool sound) { return sound ? 0 : 1; }
int print(const Answer& found, const Options& options, std::ostream& out) {
  if (options.format.empty() && format_named(format_of(options)) != Format::Text)
    show({{Severity::Note, {options.output}, "this file gets plain text", "--format chooses another form"}});
  found.write(format_named(options.format), out,
              options.output.empty() ? screen_of(STDOUT_FILENO) : Screen());
  return status_of(found, options);
}

template <Request::Kind Kind>
int question(const Options& options, std::ostream& out) {
  const Program program = load_program(options);
  Request request{.kind = Kind,
                  .facts = load_facts(options, program.kb()),
                  .closed_world = options.closed_world,
                  .targets = load_targets(options, program.kb()),
                  .all = options.all,
                  .depth = 2 * options.depth,
                  .limits = {options.limit},
                  .with_instead = !options.no_instead};
  for (const std::string& name : options.kept)
    request.limits.kept.push_back(FactReader(program.kb()).target("--keep", name).name);
  if (!options.name.empty() || Kind == Request::Kind::WhyNot || Kind == Request::Kind::Need)
    request.name = {options.name, "NAME", origin_for("NAME", options)};
  const Answer found = searched(options, [&](const SearchOptions& search) {
    request.limits.search = search;
    return answer(program, std::move(request));
  });
  return print(found, options, out);
}

int verify_proof(const Options& options, std::ostream& out) {
  const Program program = load_program(options);
  InputFile file(options.file, {options.encoding});
  const TextBuffer text = file.read_all();
  return print(answer_verify(program, {file.name(), text}), options, out);
}

std::optional<char> output_delimiter(const Options& options) {
  const std::map<std::string, char> formats{
      {"csv", ','}, {"tsv", '\t'}, {"jsonl", kNoDelimiter}, {"ndjson", kNoDelimiter}, {"xlsx", kCellEnd}};
  const auto named = formats.find(format_of(options));
  if (named == formats.end()) return std::nullopt;
  if (options.explain && named->second != kNoDelimiter) {
    throw InputError({"--explain"}, "a proof does not fit in a " + named->first + " cell",
                     "write JSON Lines: --format jsonl");
  }
  return named->second;
}

int screen_rows(const Program& program, const Options& options, std::ostream& out) {
  if (!options.members.empty())
    return screen_with_members(
        program, options, output_delimiter(options).value_or(options.decimal == "comma" ? ';' : ','), out);
  if (!options.keys.empty() || !options.member_outputs.empty())
    throw InputError({options.keys.empty() ? "--members-output" : "--on"}, "no table of members is given",
                     "add --members LIST=FILE");
  const bool to_terminal = options.output.empty() && isatty(STDOUT_FILENO) != 0;
  Batch batch(program, options.file,
              {table_options(options), load_facts(options, program.kb()), options.closed_world,
               options.explain, output_delimiter(options), to_terminal, threads_for(options), options.bom});
  const auto describe_columns = [&] {
    show(batch.warnings());
    tell(batch.summary());
  };
  if (!batch.is_json()) describe_columns();
  BatchCount count;
  {
    Progress progress(false);
    count = batch.run(out, [&](const BatchCount& so_far) {
      if (to_terminal || !progress.is_due()) return;
      progress.update(counted(so_far.rows, "row") +
                      (so_far.done == 0 ? "" : fmt::format(", {:.0f}%", 100 * so_far.done)));
    });
  }
  if (batch.is_json()) describe_columns();
  log_stage(fmt::format("answered {}, {} of them one by one", counted(count.rows, "row"), count.by_engine));
  tell_count(count);
  return status(count.problems == 0);
}

int screen(const Options& options, std::ostream& out) {
  const Program program = with_goals(load_program(options), options.goals, options.all);
  const bool is_workbook = wants_workbook(options.output, options.format);
  Options own = options;
  own.bom = options.bom && !is_workbook;
  TableOutput table(is_workbook, options.output, program.kb(), options, out);
  const int result = screen_rows(program, own, table.rows());
  table.finish();
  return result;
}

int check_base(const Options& options, std::ostream& out) {
  const Program program = load_program(options);
  const Answer found = searched(options, [&](const SearchOptions& search) {
    return answer_check(program, {options.allowed, search});
  });
  return print(found, options, out);
}

int test_base(const Options& options, std::ostream& out) {
  const Program program = load_program(options);
  if (!options.file.empty()) {
    write_picked_tests(program, options.file, table_options(options), options.closed_world, out);
    return 0;
  }
  const Answer run = answer_tests(program, options.closed_world);
  const bool junit_alone = options.junit == "-" && (options.output.empty() || options.output == "-");
  run.write(junit_alone ? Format::Junit : format_named(options.format), out);
  if (!options.junit.empty() && !junit_alone) {
    out.flush();  // The report may go to the same place.
    OutputFile report(options.junit);
    run.write(Format::Junit, report.stream());
    report.commit();
  }
  return status(run.is_ok());
}

int solve_file(const Options& options, std::ostream& out) {
  if (options.closed_world)
    throw InputError({"--closed-world"}, "classical logic has no closed world",
                     "use `hornbook run --closed-world`");
  const Program program =
      load_program(options, {.classical = true, .query = options.entails ? *options.entails + " " : ""});
  const Answer found =
      answer_solve(program, load_facts(options, program.kb()), options.time_limit.value_or(60));
  const int usual = print(found, options, out);
  constexpr std::array kSatSolverStatus{10, 20, 0};
  return program.kb().format == BaseFormat::Dimacs
             ? kSatSolverStatus.at(static_cast<std::size_t>(found.as<Solution>()->verdict.outcome))
             : usual;
}

int compile_base(const Options& options, std::ostream& out) {
  if (options.classical && options.to != "dimacs")
    throw InputError({"--classical"}, "this goes only with --to dimacs");
  if (options.to == "typed" || options.to == "core") {
    const std::string form = form_of_file(options.base, {.encoding = options.encoding}, options.to == "core");
    if (options.base != "-")
      load_program(options);  // for its warnings, and so that -o cannot replace a file of it
    out << form;
    return 0;
  }
  const Program program = load_program(options, {.classical = options.classical});
  if (options.to == "clauses") write_clauses(program.kb(), out);
  if (options.to == "dimacs") write_dimacs(program.kb(), options.classical, out);
  if (options.to == "asp") write_asp(program.kb(), out);
  return 0;
}

int import_model(const Options& options, std::ostream& out) {
  protect_inputs(options.output, {}, options.base);
  for (const std::string& tests : options.files) protect_inputs(options.output, {}, tests);
  out << import_dmn(options.base, options.files);
  return 0;
}

int print_schema(const Options& options, std::ostream& out) {
  write_openapi(load_program(options), out);
  return 0;
}

}  // namespace

int run_command(const Options& options, std::ostream& out) {
  using Kind = Request::Kind;
  const std::map<std::string, int (*)(const Options&, std::ostream&)> commands{
      {"consult", consult},
      {"run", question<Kind::Run>},
      {"how", question<Kind::How>},
      {"why-not", question<Kind::WhyNot>},
      {"need", question<Kind::Need>},
      {"next", question<Kind::Next>},
      {"verify", verify_proof},
      {"batch", screen},
      {"check", check_base},
      {"test", test_base},
      {"solve", solve_file},
      {"compile", compile_base},
      {"serve", serve_bases},
      {"publish", publish_base},
      {"import", import_model},
      {"schema", print_schema},
      {"report", question<Kind::Report>},
      {"diff", diff_versions},
      {"sweep", sweep_input},
      {"format", format_files},
      {"lsp", serve_language}};
  return commands.at(options.command)(options, out);
}

}  // namespace hornbook
