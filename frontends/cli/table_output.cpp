#include "frontends/cli/table_output.hpp"

#include <unistd.h>

#include "analysis/diff/diff_cases.hpp"
#include "batch/row_writer.hpp"
#include "support/text.hpp"

namespace hornbook {

bool wants_workbook(const std::string& path, const std::string& format) {
  return format.empty() ? folded(path).ends_with(".xlsx") : format == "xlsx";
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
