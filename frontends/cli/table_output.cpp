#include "frontends/cli/table_output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "analysis/diff/diff_cases.hpp"
#include "batch/row_writer.hpp"
#include "frontends/cli/console.hpp"
#include "support/text.hpp"

namespace hornbook {

bool wants_workbook(const std::string& path, const std::string& format) {
  return format.empty() ? folded(path).ends_with(".xlsx") : format == "xlsx";
}

void tell_count(const BatchCount& count) {
  for (const auto& [cause, rows] : count.causes)
    log_stage(fmt::format("{} one by one, as {}", counted(rows, "row"), cause));
  if (count.undefined != 0)
    tell(fmt::format("In {}, a sum has no value. The first is on {}", counted(count.undefined, "row"),
                     count.first_undefined));
  if (count.problems != 0)
    tell(fmt::format("{} of {} a problem.", count.problems,
                     counted(count.rows, "row") + (count.problems == 1 ? " has" : " have")));
}

TableOutput::TableOutput(bool is_workbook, const std::string& path, const KnowledgeBase& kb,
                         const Options& options, std::ostream& out)
    : out_(&out) {
  if (!is_workbook) return;
  if (path.empty() && isatty(STDOUT_FILENO) != 0)
    throw InputError({}, "a workbook is no text for a terminal", "name a file for it: -o out.xlsx");
  // A text such as 007 or 1.10 is to stay one.
  std::set<std::string> texts;
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    if (!kb.atoms[atom].is_public() || kb.atoms[atom].type != Type::Choice) continue;
    texts.insert(goal_header(kb, atom));
    for (const char* side : kSidesOfDiff) texts.insert(kb.text(atom) + side);
  }
  workbook_.emplace(path, std::move(texts), options.decimal == "comma" ? ',' : '.');
}

}  // namespace hornbook
