#include "batch/batch.hpp"

#include "batch/block_queue.hpp"
#include "batch/screener.hpp"
#include "support/text.hpp"

namespace hornbook {

void BatchCount::add(const BatchCount& later) {
  rows += later.rows;
  problems += later.problems;
  by_engine += later.by_engine;
  constexpr std::size_t kMostCauses = 20;
  for (const auto& [cause, count] : later.causes) {
    if (causes.size() < kMostCauses || causes.contains(cause)) causes[cause] += count;
  }
  if (undefined == 0) first_undefined = later.first_undefined;
  undefined += later.undefined;
}

Batch::Batch(const Program& program, const std::string& path, BatchOptions options)
    : options_(std::move(options)),
      rows_(path, options_.table.encoding, sheet_of_cases(program.kb(), options_.table)),
      screening_(program, {program.kb(), rows_, options_.table},
                 {options_.common, options_.closed_world, options_.explain, options_.by_columns}) {}

std::string Batch::summary() const {
  const auto list = [](const std::vector<std::string>& names) {
    return names.empty() ? "none" : listed(names, "and", 30);
  };
  return "Copied columns: " + list(screening_.layout.headers(Column::Role::Copied)) +
         ". Inputs with no column: " + list(screening_.absent_inputs()) + "." +
         (screening_.layout.title_lines == 0
              ? ""
              : " Skipped " + counted(screening_.layout.title_lines, "line") + " above the header.");
}

std::vector<Diagnostic> Batch::warnings() const {
  std::vector<Diagnostic> found = screening_.misspelt_keys();
  std::ranges::move(screening_.layout.warnings(), std::back_inserter(found));
  for (const std::string& header : screening_.layout.headers(Column::Role::Copied)) {
    std::string word = header;
    std::ranges::replace(word, ' ', '_');
    const std::string hint = screening_.base->value_hint(word);
    if (!hint.empty())
      found.push_back(warning_at({screening_.layout.file}, Lint::CopiedColumn,
                                 "column `" + header + "` is only copied, though a rule has that word",
                                 hint));
  }
  return found;
}

BatchCount Batch::run(std::ostream& out, const std::function<void(const BatchCount&)>& progress) {
  const RowWriter writer(
      *screening_.base, screening_.layout,
      options_.output.value_or(options_.explain || screening_.layout.is_json() ? kNoDelimiter
                                                                               : screening_.layout.delimiter),
      options_.for_terminal);
  if (options_.bom && !writer.header().empty()) out << "\xEF\xBB\xBF";
  out << writer.header();
  BatchCount total;
  BlockQueue queue(rows_, screening_.layout.delimiter);
  queue.run(options_.threads, [&] {
    constexpr std::size_t kMostHeld = std::size_t{4} << 20U;
    Screener screener(screening_, &writer);
    std::string text;
    const auto write = [&] {
      out << text;
      text.clear();
    };
    for (BlockQueue::Block block; queue.next(block);) {
      BatchCount count;
      for (screener.start(block); screener.next(); ++count.rows) {
        if (screener.append(text)) ++count.problems;
        if (text.size() > kMostHeld) queue.deliver(block, write);
        if (screener.is_by_columns()) continue;
        ++count.by_engine;
        ++count.causes[screener.why_by_engine()];
        if (const std::string& note = screener.answer().note; !note.empty() && count.undefined++ == 0)
          count.first_undefined = screening_.layout.where(screener.row().line) + ": " + note;
      }
      queue.finish(block, [&] {
        write();
        total.add(count);
        total.done = block.done;
        if (progress) progress(total);
      });
    }
  });
  return total;
}

void for_each_case(const KnowledgeBase& kb, const std::string& path, const TableOptions& options,
                   const std::function<void(const Facts&, std::size_t)>& take) {
  RowStream rows(path, options.encoding, sheet_of_cases(kb, options));
  const Layout layout(kb, rows, options);
  RowReader reader(kb, layout);
  CaseRow row;
  for (RowBlock block; rows.read(layout.delimiter, block);) {
    for (UnreadRows unread{block.rows(), block.first_line}; !unread.text.empty();) {
      if (!reader.take(unread, row)) continue;
      if (!row.problem.empty())
        throw InputError(rows.place(row.line), row.problem, "`hornbook batch` lists every bad row");
      take(row.facts, row.line);
    }
  }
}

}  // namespace hornbook
