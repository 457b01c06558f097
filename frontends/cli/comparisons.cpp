#include "frontends/cli/comparisons.hpp"

#include <algorithm>
#include <iostream>

#include <filesystem>
#include "analysis/search/case_space.hpp"
#include "api/service.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/inputs.hpp"
#include "frontends/cli/populations.hpp"
#include "frontends/cli/searching.hpp"
#include "frontends/cli/table_output.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::vector<Version> load_versions(const Options& options) {
  std::vector<Version> versions{{load_program(options)}};
  Options one = options;
  one.base = options.other;
  if (!options.other.empty()) versions.push_back({load_program(one)});
  one.given.clear();
  const auto read = [&](const KnowledgeBase& kb) { return load_facts(one, kb); };
  for (const std::string& file : options.facts) {
    // Each base reads the file for itself, and a pipe would be empty for the second.
    const std::string path = file.substr(file.find('=') + 1);
    std::error_code error;
    if (versions.size() > 1 && (path == "-" || std::filesystem::is_other(path, error)))
      throw InputError({file}, "two bases cannot read their facts from a pipe",
                       "save them to a file, or use --given");
    one.facts = {file};
    give_to_all(versions, read);
  }
  one.facts.clear();
  for (const std::string& text : options.given) {
    one.given = {text};
    give_to_all(versions, read);
  }
  return versions;
}

Number number_in(const std::string& flag, const std::string& text, const Options& options,
                 Type type = Type::Number) {
  static const Program any = load_text({}, "ask number_typed number  ask date_typed date");
  const std::string kind(descriptor(type).name);
  try {
    const Facts facts =
        reader_for(flag, options, any.kb()).from_text(flag, kind + "_typed = " + in_quotes(text));
    if (const std::optional<Number> number = encoded(facts.at(0).value)) return *number;
  } catch (const InputError&) {  // NOLINT(*-empty-catch): it would speak of a name that the user never wrote
  }
  throw InputError({flag}, "`" + text + "` is not a " + kind,
                   type == Type::Date ? "give one such as 2024-04-06" : "give one such as 1500 or -2.5");
}

}  // namespace

int diff_versions(const Options& options, std::ostream& out) {
  const std::vector<Version> versions = load_versions(options);
  const auto report = [&](const Answer& diff, std::ostream& to, const std::string& format) {
    if (const auto* of_cases = diff.as<CasesDiff>()) show(of_cases->warnings);
    diff.write(format_named(format), to);
    return status_of(diff, options);
  };
  const bool is_workbook = wants_workbook(options.output, options.format);
  const bool has_rows = is_workbook || format_of(options) == "csv";
  const bool is_population =
      !options.weights.empty() || !options.by.empty() || (!options.file.empty() && !options.members.empty());
  const Place flag{options.weights.empty() ? (options.by.empty() ? "--members" : "--by") : "--weights"};
  if (is_population && options.file.empty())
    throw InputError(flag, "this needs a table of cases", "name one after the two bases");
  if (is_population && has_rows)
    throw InputError(flag, "with this, `diff` gives counts and no rows",
                     "write text or JSON; for the rows, run `batch` on each base");
  if (is_population) {
    const Population population = load_population(options, versions.front().program.kb());
    return report(answer_diff(versions, population,
                              {table_options(options), options.closed_world, threads_for(options),
                               options.weights, options.by}),
                  out, format_of(options));
  }
  if (options.file.empty()) {
    if (options.closed_world)
      throw InputError({"--closed-world"}, "without a table, every input is known",
                       "leave this out, or name a table of cases");
    if (has_rows)
      throw InputError({options.output}, "there are no rows to write",
                       "name a table of cases after the two bases");
    return report(
        searched(options, [&](const SearchOptions& search) { return answer_diff(versions, search); }), out,
        format_of(options));
  }
  // With --format json or text, -o still takes the rows if its name says so.
  const bool writes_rows = has_rows || folded(options.output).ends_with(".csv");
  TableOutput table(is_workbook, options.output, versions.front().program.kb(), options, out);
  const Answer diff = answer_diff(
      versions, options.file,
      {table_options(options), options.closed_world, threads_for(options),
       writes_rows ? &table.rows() : nullptr, is_workbook ? std::optional(kCellEnd) : std::nullopt});
  table.finish();
  if (!writes_rows) return report(diff, out, format_of(options));
  return report(diff, has_rows && !options.format.empty() ? std::cerr : std::cout, options.format);
}

int sweep_input(const Options& options, std::ostream& out) {
  const std::vector<Version> versions = load_versions(options);
  const FactReader reader(versions.front().program.kb());
  const Name name = reader.target("NAME", options.name).name;
  const Type type = reader.type_of(name) == Type::Date ? Type::Date : Type::Number;
  SweepRange range{.name = name,
                   .from = number_in("--from", options.from, options, type),
                   .to = number_in("--to", options.to, options, type),
                   .type = type,
                   .goals = names_of(load_targets(options, versions.front().program.kb()))};
  if (!options.step.empty()) range.step = number_in("--step", options.step, options);
  const Answer swept = searched(options, [&](const SearchOptions& search) {
    return answer_sweep(versions, range, options.closed_world, search);
  });
  swept.write(format_named(format_of(options)), out);
  return status_of(swept, options);
}

}  // namespace hornbook
