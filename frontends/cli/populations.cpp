#include "frontends/cli/populations.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <algorithm>

#include "batch/frames/answer_chunk.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/inputs.hpp"
#include "frontends/cli/table_output.hpp"
#include "support/platform/output_file.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::pair<std::string, std::string> list_and_file(const std::string& flag, const std::string& text) {
  const std::size_t sign = text.find('=');
  if (sign == std::string::npos)
    throw InputError({flag}, "`" + text + "` names no list", "write LIST=FILE, as in person=people.csv");
  return {text.substr(0, sign), text.substr(sign + 1)};
}

std::string key_for(const Options& options, const std::string& list) {
  std::string key;
  for (const std::string& each : options.keys) {
    if (each.starts_with(list + "=")) return each.substr(list.size() + 1);
    if (each.find('=') == std::string::npos) key = each;
  }
  if (key.empty())
    throw InputError({"--members"}, "nothing says whose each `" + list + "` is",
                     "name the column that both tables have, with --on");
  return key;
}

// The columns of the cases, or of that list's members, that go out as they came in.
std::vector<std::size_t> copied_columns(const Program& program, const FrameTable& table,
                                        const Options& options, const std::string& list = {}) {
  const HeaderReader reader(program.kb(), table_options(options));
  const std::vector<std::size_t> read = input_columns(program, table.headers, list, table_options(options));
  std::vector<std::size_t> copied;
  for (std::size_t place = 0; place < table.headers.size(); ++place) {
    const std::string& header = table.headers[place];
    const bool is_key = header == "name" || std::ranges::count(options.keys, header) != 0;
    if ((is_key || std::ranges::count(read, place) == 0) &&
        !reader.ignores({header}, list.empty() ? place + 1 : 0))
      copied.push_back(place);
  }
  return copied;
}

// Returns the count of problems.
std::size_t write_table(const FrameTable& table, const std::vector<std::size_t>& places_copied,
                        const FrameAnswers& answers, const Options& options, char delimiter,
                        bool for_terminal, std::ostream& out) {
  std::string text = options.bom && delimiter != kCellEnd ? "\xEF\xBB\xBF" : "";
  const auto append = [&](std::string_view cell) {
    append_cell(text, for_terminal ? printable(cell) : cell, delimiter);
    text += delimiter;
  };
  std::vector<std::vector<std::string>> copied;
  for (const std::size_t place : places_copied) {
    append(table.headers[place] == "problem" ? "problem (input)" : table.headers[place]);
    copied.push_back(table.texts(place));
  }
  for (const FrameAnswers::Heading& heading : answers.headings) append(heading.name);
  text.back() = '\n';
  std::size_t problems = 0;
  std::size_t row = 0;
  for (const auto& chunk : answers.chunks) {
    for (std::size_t own = 0; own < chunk->rows; ++own, ++row) {
      for (const std::vector<std::string>& column : copied) append(column[row]);
      const bool has_problem = chunk->columns.back().is_known(own);
      for (std::size_t place = 0; place < chunk->columns.size(); ++place) {
        const Value value = chunk->columns[place].value(own);
        std::string cell =
            is_known(value) || (place < chunk->goals && !has_problem) ? constant_text(value) : "";
        if (answers.headings[place].type == Type::Number && options.decimal == "comma")
          std::ranges::replace(cell, '.', ',');
        append(cell);
      }
      text.back() = '\n';
      problems += has_problem ? 1 : 0;
    }
    out << std::exchange(text, {});
  }
  out << text;
  return problems;
}

}  // namespace

Population load_population(const Options& options, const KnowledgeBase& kb) {
  std::vector<MemberTable> lists;
  std::string key = options.weights.empty() ? options.by : options.weights;
  for (const std::string& each : options.members) {
    const auto [list, path] = list_and_file("--members", each);
    const std::string own = key_for(options, list);
    if (list_called(kb, list).owners == kNone) key = own;
    lists.push_back({list, own, read_table_file(path, table_options(options), own)});
  }
  if (key.empty()) key = lists.front().key;
  Population population{read_table_file(options.file, table_options(options), key), std::move(lists)};
  population.join(kb);
  return population;
}

int screen_with_members(const Program& program, const Options& options, char delimiter, std::ostream& out) {
  if (delimiter == kNoDelimiter || options.explain)
    throw InputError({"--members"}, "this writes CSV, TSV or a workbook, and no proofs",
                     "for JSON Lines, put each case's members in its own row");
  const Population population = load_population(options, program.kb());
  std::map<std::string, std::string> outputs;
  for (const std::string& each : options.member_outputs) {
    const auto [list, path] = list_and_file("--members-output", each);
    if (std::ranges::count(population.lists, list, &MemberTable::list) == 0)
      throw InputError({"--members-output"}, "no table of `" + list + "` is given",
                       "add --members " + list + "=FILE");
    std::vector<std::string> taken = tables_in(options);
    taken.push_back(options.output);
    for (const auto& other : outputs) taken.push_back(other.second);
    for (const std::string& other : taken) {
      if (path == other || is_same_file(path, other))
        throw InputError({path}, "this file holds another table", "write the members to a new one");
    }
    protect_inputs(path, program.kb());
    refuse_foreign_format(path, true);
    outputs[list] = path;
  }
  const FrameAnswers answers = screen_population(program, population,
                                                 {load_facts(options, program.kb()),
                                                  options.closed_world,
                                                  threads_for(options),
                                                  table_options(options),
                                                  {NumberFormat::Kind::Text}});
  show(answers.warnings);
  const bool to_terminal = options.output.empty() && isatty(STDOUT_FILENO) != 0;
  const std::size_t problems =
      write_table(population.cases, copied_columns(program, population.cases, options), answers, options,
                  delimiter, to_terminal, out);
  bool has_strays = false;
  for (std::size_t list = 0; list < population.lists.size(); ++list) {
    const MemberTable& members = population.lists[list];
    const FrameAnswers& own = answers.members[list];
    if (!own.strays.empty()) tell(own.strays);
    has_strays = has_strays || !own.strays.empty();
    if (!outputs.contains(members.list)) {
      if (own.headings.size() > 1)
        tell(fmt::format("For the goals of each {0}, add --members-output {0}=FILE.", members.list));
      continue;
    }
    OutputFile file(outputs[members.list]);
    const std::string& path = outputs[members.list];
    const char usual = delimiter == kCellEnd ? ',' : delimiter;
    const char parting = wants_workbook(path) ? kCellEnd : (extension_of(path) == "tsv" ? '\t' : usual);
    TableOutput table(parting == kCellEnd, path, program.kb(), options, file.stream());
    write_table(members.table, copied_columns(program, members.table, options, members.list), own, options,
                parting, false, table.rows());
    table.finish();
    file.commit();
  }
  if (!answers.note.empty()) tell(answers.note);
  tell_count({.rows = population.cases.size(), .problems = problems, .causes = answers.causes});
  return problems == 0 && !has_strays ? 0 : 1;
}

}  // namespace hornbook
