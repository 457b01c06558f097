#include "frontends/cli/inputs.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "batch/block_queue.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/table_output.hpp"
#include "io/facts/fact_reader.hpp"
#include "io/facts/relation_table.hpp"
#include "rules_lang/lint/warnings.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

Facts facts_in_file(const std::string& argument, const Options& options, const KnowledgeBase& kb) {
  const std::size_t sign = argument.find('=');
  if (std::error_code error; sign == std::string::npos || std::filesystem::exists(argument, error))
    return reader_for(argument, options, kb).from_file(argument, options.encoding);
  const Header stated = options.header == "yes" ? Header::Present : Header::Absent;
  std::vector<Diagnostic> notes;
  Facts facts = read_relation(kb, argument.substr(0, sign), argument.substr(sign + 1), table_options(options),
                              options.header.empty() ? Header::Detect : stated, notes);
  show(notes);
  return facts;
}

}  // namespace

Origin origin_for(const std::string& source, const Options& options) {
  const auto note = [source](std::string_view typed, const Number& reading) {
    show({{Severity::Note,
           {source},
           fmt::format("`{}` is read as {}", typed, reading.text()),
           "--decimal point or --decimal comma says which mark is the decimal one"}});
  };
  return {.kind = Origin::Kind::Person,
          .decimals = table_options(options).decimals,
          .show = note,
          .dates = table_options(options).dates};
}

FactReader reader_for(const std::string& source, const Options& options, const KnowledgeBase& kb) {
  return FactReader(kb, origin_for(source, options));
}

Program load_program(const Options& options, Reading reading) {
  reading.max_instances = options.max_instances.value_or(reading.max_instances);
  reading.encoding = options.encoding;
  log_stage("reading " + options.base);
  Program program = load_file(options.base, reading);
  const KnowledgeBase& kb = program.kb();
  log_stage(fmt::format("compiled {} to {} over {}", counted(kb.rules.size(), "statement"),
                        counted(kb.clause_count(), "clause"), counted(kb.atoms.size(), "atom")));
  // `check` has the undeclared inputs among its findings.
  show(options.command == "check" ? kb.warnings : warnings_of(kb));
  if (!options.junit.empty() && options.junit != "-" && options.junit == options.output)
    throw InputError({options.junit}, "-o and --junit name one file", "name two, or use --format junit");
  for (const std::string& output : {options.output, options.junit}) protect_inputs(output, kb, options.file);
  // A document may replace the facts that it holds too. A workbook would lose its other sheets.
  for (const std::string& table : tables_in(options, wants_workbook(options.output)))
    protect_inputs(options.output, kb, table);
  return program;
}

Facts load_facts(const Options& options, const KnowledgeBase& kb) {
  Facts facts;
  RepeatedFacts repeated(kb);
  const auto add = [&](const std::string& source, Facts more) {
    show(repeated.among(more, {source}));
    facts.empty() ? void(facts = std::move(more)) : void(std::ranges::move(more, std::back_inserter(facts)));
  };
  for (const std::string& file : options.facts)
    add(file.substr(file.find('=') + 1), facts_in_file(file, options, kb));
  for (const std::string& text : options.given)
    add("--given", reader_for("--given", options, kb).from_text("--given", text));
  log_stage("read " + counted(facts.size(), "fact"));
  return facts;
}

std::vector<Target> load_targets(const Options& options, const KnowledgeBase& kb) {
  std::vector<Target> targets;
  for (const std::string& goal : options.goals) targets.push_back(FactReader(kb).target("--goal", goal));
  return targets;
}

TableOptions table_options(const Options& options) {
  TableOptions table{.ignored = options.ignored,
                     .encoding = options.encoding,
                     .logged_base = options.logged_base,
                     .sheet = options.sheet};
  if (!options.dates.empty())
    table.dates = options.dates == "dmy" ? DateOrder::DayFirst : DateOrder::MonthFirst;
  if (!options.decimal.empty())
    table.decimals = options.decimal == "comma" ? Decimals::Comma : Decimals::Point;
  const std::map<std::string, char> named{{"tab", '\t'}, {"\\t", '\t'}, {"comma", ','}, {"semicolon", ';'}};
  if (named.contains(options.delimiter)) {
    table.delimiter = named.at(options.delimiter);
  } else if (options.delimiter.size() == 1 && options.delimiter != "\"" && options.delimiter != "\n") {
    table.delimiter = options.delimiter[0];
  } else if (!options.delimiter.empty()) {
    throw InputError({"--delimiter"}, "`" + options.delimiter + "` cannot part columns",
                     "give one character, or tab");
  }
  return table;
}

unsigned threads_for(const Options& options) {
  return options.threads == 0 ? usual_threads() : options.threads;
}

std::string format_of(const Options& options) {
  return options.format.empty() ? extension_of(options.output) : options.format;
}

std::vector<std::string> tables_in(const Options& options, bool with_facts) {
  std::vector<std::string> named = options.members;
  if (with_facts) named.insert(named.end(), options.facts.begin(), options.facts.end());
  for (std::string& each : named) each.erase(0, each.find('=') + 1);
  named.push_back(options.file);
  return named;
}

bool is_same_file(const std::string& output, const std::string& input) {
  std::error_code error;
  return std::filesystem::is_regular_file(output, error) &&
         std::filesystem::equivalent(output, without_sheet(input), error);
}

void protect_inputs(const std::string& output, const KnowledgeBase& kb, const std::string& other) {
  const auto is_output = [&](const std::string& path) { return is_same_file(output, path); };
  if (is_output(other) || std::ranges::any_of(kb.sources.files(), is_output, &SourceFile::path)) {
    throw InputError({output}, "this file is one of the inputs, and the result would replace it",
                     "name another file");
  }
}

void refuse_foreign_format(const std::string& output, bool may_be_workbook) {
  if (may_be_workbook && wants_workbook(output)) return;
  constexpr std::array kForeign{".parquet", ".xlsx", ".xls",  ".xlsm",   ".ods", ".arrow",
                                ".feather", ".orc",  ".avro", ".sqlite", ".pdf", ".doc",
                                ".docx",    ".odt",  ".rtf",  ".png",    ".jpg", ".jpeg",
                                ".gif",     ".zip",  ".gz",   ".zst",    ".xz",  ".bz2"};
  const std::string extension = folded(std::filesystem::path(output).extension().string());
  if (std::ranges::count(kForeign, extension) != 0)
    throw InputError({output}, "a result cannot be written as " + extension.substr(1),
                     "name a file for one of the formats that --help lists, such as .csv, .html or .svg");
}

bool is_denied(const Options& options) {
  if (!options.deny_warnings || warnings_shown() == 0) return false;
  tell("hornbook: error: --deny-warnings, and " + counted(warnings_shown(), "warning"));
  return true;
}

}  // namespace hornbook
