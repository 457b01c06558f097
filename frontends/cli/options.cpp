#include "frontends/cli/options.hpp"

#include <CLI/CLI.hpp>

#include <charconv>
#include <iostream>

#include "analysis/check/findings.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Words = std::vector<std::string>;

// CLI11's own message would spell out the largest double.
CLI::Validator whole_number(std::size_t most = PTRDIFF_MAX) {
  const auto check = [most](const std::string& text) -> std::string {
    std::size_t number = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    if (stop == end && error == std::errc() && number >= 1 && number <= most) return {};
    return "give a whole number from 1" +
           (stop == end && text.size() > 1 && text[0] != '0' ? " to " + std::to_string(most) : "");
  };
  return {check, "FROM 1"};
}

CLI::Validator code_among(const std::vector<std::string_view>& codes) {
  const auto check = [codes](const std::string& text) {
    const std::string hint = code_hint(text, codes);
    return hint.empty() ? hint : "no warning is called `" + text + "`; " + hint;
  };
  return {check, "CODE"};
}

class Command {
 public:
  Command(CLI::App& app, Options& options, const std::string& name, const std::string& purpose)
      : command_(app.add_subcommand(name, purpose)), options_(&options) {
    command_
        ->add_option(name == "solve" ? "FILE" : (name == "diff" ? "OLD" : "BASE"), options.base,
                     "A .rules, DIMACS or TELL/ASK file")
        ->required();
    flag("-v,--verbose", options.verbose, "Log each stage to standard error");
    option("--encoding", options.encoding,
           "The encoding of tables, and of other files that are not UTF-8, as iconv names it");
    option("--max-instances", options.max_instances,
           "Stop at more instances of rules, calls or values of ranges")
        ->check(whole_number());
    std::vector<std::string_view> codes(kLintCodes.begin(), kLintCodes.end());
    if (name == "check") codes.insert(codes.end(), kFindingCodes.begin(), kFindingCodes.end());
    repeatable("--allow", options.allowed, "Leave out one kind of warning or finding")
        ->delimiter(',')
        ->check(code_among(codes));
    flag("--deny-warnings", options.deny_warnings, "Exit with 1 after any warning");
  }

  template <class T>
  CLI::Option* option(const std::string& name, T& value, const std::string& help) {
    return command_->add_option(name, value, help)->capture_default_str();
  }

  CLI::Option* repeatable(const std::string& name, Words& values, const std::string& help) {
    return command_->add_option(name, values, help)->allow_extra_args(false);
  }

  Command& flag(const std::string& name, bool& value, const std::string& help) {
    command_->add_flag(name, value, help);
    return *this;
  }

  Command& choice(const std::string& name, std::string& value, const Words& words, const std::string& help) {
    option(name, value, help)->transform(CLI::IsMember(words, CLI::ignore_case));
    return *this;
  }

  Command& output(const Words& formats = {"text", "json"}) {
    option("-o,--output", options_->output, "Write to this file, replacing it only when the result is whole");
    return formats.empty() ? *this : choice("--format", options_->format, formats, "The form of the result");
  }

  Command& tables() {
    option("--sheet", options_->sheet, "The sheet to read of a workbook; or write FILE.xlsx#SHEET");
    option("--delimiter", options_->delimiter, "What parts a table's columns: a character, or tab");
    choice("--dates", options_->dates, {"dmy", "mdy"},
           "Whether the day or the month comes first in 01/04/2024");
    return choice("--decimal", options_->decimal, {"point", "comma"},
                  "The decimal mark, where a number can be read two ways");
  }

  Command& facts() {
    repeatable("--given", options_->given, R"(Facts, such as "FT, not LW, temperature = -5")");
    repeatable("--facts", options_->facts, "A file of facts, as text or JSON; or RELATION=FILE, a table");
    choice("--header", options_->header, {"yes", "no"}, "Whether a relation's table starts with a header");
    return closed_world().tables();
  }

  Command& closed_world() {
    return flag("--closed-world", options_->closed_world, "What cannot be established is false");
  }

  Command& goals() {
    repeatable("--goal", options_->goals, "Decide this name instead of the base's goals");
    return *this;
  }

  Command& time_limit(const std::string& help) {
    option("--time-limit", options_->time_limit, help)->check(CLI::Range(0.001, 1e8));
    return *this;
  }

  Command& search(bool makes_members = true, bool has_cases = false) {
    option("--effort", options_->effort, "Multiply the budget of the search")->check(whole_number(1'000'000));
    if (makes_members)
      repeatable("--members", options_->members,
                 std::string("How many members to try in a list that is not given; 3 unless given") +
                     (has_cases ? ". With CASES: LIST=FILE, a table of members" : ""));
    return time_limit("Stop after so many seconds, with what was found")
        .flag("--strict", options_->strict, "Exit with 1 if anything stays undecided");
  }

  Command& keys() {
    repeatable("--on", options_->keys, "The column that joins members to their case; or LIST=COLUMN");
    return *this;
  }

  Command& columns() {
    repeatable("--ignore", options_->ignored, "Leave out a column, by its header or number");
    option("--base", options_->logged_base,
           "Whose decisions to take, where the table is a log of several bases");
    return *this;
  }

 private:
  CLI::App* command_;
  Options* options_;
};

void add_questions(CLI::App& app, Options& o) {
  const Words pictures{"text", "json", "dot", "svg", "html"};
  Command(app, o, "consult", "Be interviewed")
      .facts()
      .goals()
      .option("--session", o.session, "Keep the answers in this file, and resume from it");
  Command(app, o, "run", "The values of the goals")
      .facts()
      .output()
      .flag("--all", o.all, "Every name, not only the goals");
  Command(app, o, "report", "The result as a letter, with its reasons")
      .facts()
      .goals()
      .output({"text", "json", "html"})
      .flag("--all", o.all, "Every reason and all the working, not only what fits on a page")
      .flag("--no-instead", o.no_instead, "Do not search for what would change a refusal");
  Command(app, o, "how", "How a name came to be true or false")
      .facts()
      .output(pictures)
      .flag("--all-rules", o.all, "Also show the other rules that hold")
      .option("NAME", o.name, "A name or \"x = v\"; else every decided goal");
  Command why_not(app, o, "why-not", "What keeps a name from holding");
  why_not.facts().output(pictures).flag("--all-rules", o.all, "Show every rule, not only the nearest misses");
  why_not.option("NAME", o.name, "A name or \"x = v\"")->required();
  why_not.option("--depth", o.depth, "How many rules deep the text goes")->check(whole_number(1'000'000'000));
  Command need(app, o, "need", "The fewest inputs to set or change so that a name holds");
  need.facts()
      .output()
      .search()
      .option("NAME", o.name, R"(A name, "not NAME", or any condition, such as "tax <= 5000")")
      ->required();
  need.option("--limit", o.limit, "The most options to give")->check(whole_number());
  need.repeatable("--keep", o.kept, "Propose no other value for this input");
  Command(app, o, "next", "The interview's next question").facts().goals().output();
}

void add_tools(CLI::App& app, Options& o) {
  Command(app, o, "verify", "Check an exported proof or conflict")
      .output()
      .option("PROOF", o.file, "A JSON document from `how`")
      ->required();
  Command batch(app, o, "batch", "The goals for each row of a table");
  batch.facts()
      .columns()
      .goals()
      .keys()
      .flag("--all", o.all, "A column for every name that rules conclude")
      .output({"csv", "tsv", "jsonl", "xlsx"})
      .flag("--explain", o.explain, "Add each row's proof; writes JSON Lines")
      .flag("--bom", o.bom, "Start CSV with a byte-order mark, so that Excel opens it as UTF-8");
  batch.repeatable("--members", o.members, "LIST=FILE: a table with a row for each member of that list");
  batch.repeatable("--members-output", o.member_outputs, "LIST=FILE: where the goals of those members go");
  batch.option("CASES", o.file, "CSV, TSV, .xlsx, JSON Lines or a JSON array; - is standard input")
      ->required();
  batch.option("--threads", o.threads, "All cores unless given")->check(whole_number(256));
  Command(app, o, "check", "Faults in the base").output().search();
  Command test(app, o, "test", "Run the base's tests");
  test.closed_world()
      .tables()
      .columns()
      .output({"text", "json", "junit"})
      .option("--junit", o.junit, "Also write JUnit XML to this file");
  test.option("--pick", o.file, "Print tests for a few rows of this table that fire the most rules");
  Command solve(app, o, "solve", "Satisfiability and entailment in classical logic");
  solve.facts().output().option("--entails", o.entails, "A formula to decide");
  solve.time_limit("Seconds for the SAT solver; 60 unless given");
  Command compile(app, o, "compile", "The Horn clauses behind the base, or the base for another tool");
  compile.output({}).flag("--classical", o.classical, "For dimacs: read `not` as classical negation");
  compile.option("--to", o.to, "The target")
      ->required()
      ->check(CLI::IsMember({"typed", "core", "clauses", "dimacs", "asp"}));
  Command serve(app, o, "serve",
                "The interview in a browser, and the answers over HTTP; BASE may be a folder");
  serve.flag("--watch", o.watch, "Reload the base when its files change")
      .option("--port", o.port, "0 takes any free port");
  serve.flag("--author", o.author, "Show the fold for the author, as on loopback")
      .flag("--no-author", o.no_author, "Hide it, as under --host or --allow-host");
  serve.flag("--inputs-only", o.inputs_only, "Refuse facts about names that rules conclude")
      .option("--log", o.log, "Append a line of JSON for each decision to this file");
  serve.option("--searches", o.searches, "How many may be under way or waiting")->check(whole_number(200));
  serve.option("--host", o.host, "The address to listen on");
  serve.repeatable("--allow-host", o.allowed_hosts, "A public name that a proxy passes on as the Host");
  serve.repeatable("--allow-origin", o.allowed_origins,
                   "A site whose pages may call the API, such as https://example.org");
  Command(app, o, "publish", "The interview and the letter as one HTML file, which needs no server")
      .output({})
      .flag("--author", o.author, "Show the fold for the author");
  Command(app, o, "schema", "The base's HTTP routes, inputs and goals, as OpenAPI").output({"json"});
}

void add_comparisons(CLI::App& app, Options& o) {
  Command diff(app, o, "diff", "Where two bases give different answers");
  diff.option("NEW", o.other, "The base to compare it with")->required();
  diff.option("CASES", o.file, "A table of cases; else all cases are compared");
  diff.option("--weights", o.weights, "The column of CASES that says how many each row stands for");
  diff.option("--by", o.by, "A column of CASES to group the changes by");
  diff.facts().columns().keys().search(true, true).output({"text", "json", "csv", "xlsx"});
  diff.option("--threads", o.threads, "All cores unless given")->check(whole_number(256));
  Command sweep(app, o, "sweep", "Each goal as one number or date varies, with the points where it changes");
  sweep.option("NAME", o.name, "An input that is a number or a date")->required();
  sweep.option("--from", o.from, "The lowest value")->required();
  sweep.option("--to", o.to, "The highest value")->required();
  sweep.option("--step", o.step, "From one point to the next, in days for a date; else a round number");
  sweep.option("--against", o.other, "A second base, to show beside the first");
  sweep.facts().goals().search(false).output({"text", "csv", "json", "svg", "html"});
}

void add_editing(CLI::App& app, Options& o) {
  CLI::App* const format = app.add_subcommand("format", "Lay out rule files, in place");
  format->add_option("FILE", o.files, "A .rules file; - goes from standard input to standard output")
      ->required();
  format->add_flag("--check", o.only_check, "Change nothing, and exit with 1 if a file would change");
  format->add_option("--encoding", o.encoding, "The encoding of files that are not UTF-8, as iconv names it");
  CLI::App* const import = app.add_subcommand("import", "A DMN model as a base");
  import->add_option("MODEL", o.base, "A .dmn file")->required();
  import->add_option("--tests", o.files, "Cases in the form of the DMN conformance kit, to add as tests")
      ->allow_extra_args(false);
  import->add_option("-o,--output", o.output,
                     "Write to this file, replacing it only when the result is whole");
  app.add_subcommand("lsp", "Be an editor's language server, on standard input and output")
      ->add_flag("--stdio")
      ->description("Changes nothing; some editors pass it");
}

std::string usage_message(const CLI::App& app, const CLI::Error& error, const std::string& first) {
  if (!app.get_subcommands().empty())
    return error.what() + ("\n  help: see `hornbook " + app.get_subcommands()[0]->get_name() + " --help`");
  NearestWord nearest(first);
  for (const CLI::App* command : app.get_subcommands({})) nearest.consider(command->get_name());
  return "`" + first +
         "` is not a command\n  help: " + (nearest.is_close() ? nearest.hint() : "see `hornbook --help`");
}

}  // namespace

std::optional<Options> parse_arguments(int count, char** arguments, int& status) {
  Options options;
  CLI::App app("Hornbook: an expert system shell that explains every answer.", "hornbook");
  app.set_version_flag("--version", "hornbook " HORNBOOK_VERSION);
  app.add_flag("-v,--verbose", options.verbose, "Log each stage to standard error");
  app.require_subcommand(1);
  add_questions(app, options);
  add_tools(app, options);
  add_comparisons(app, options);
  add_editing(app, options);
  app.footer("Try: hornbook consult examples/automobile.rules");
  status = 2;
  try {
    app.parse(count, arguments);
    options.command = app.get_subcommands()[0]->get_name();
    return options;
  } catch (const CLI::Success& request) {
    status = app.exit(request);
  } catch (const CLI::ParseError& error) {
    std::istringstream lines(count < 2 ? app.help()
                                       : "hornbook: error: " + usage_message(app, error, arguments[1]));
    for (std::string line; std::getline(lines, line);) std::cerr << printable(line) << '\n';
  }
  return std::nullopt;
}

}  // namespace hornbook
