#include "io/facts/relation_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/facts/table_sample.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::uint32_t predicate_for(const KnowledgeBase& kb, const std::string& relation, std::size_t cells) {
  const std::uint32_t plain = kb.find_predicate(relation, cells);
  if (plain != kNone && kb.predicates[plain].type == Type::YesNo) return plain;
  const std::uint32_t valued = kb.find_predicate(relation, cells - 1);
  return valued != kNone && kb.predicates[valued].type != Type::YesNo ? valued : kNone;
}

// A title counts as one only above a header. Elsewhere it is a row that lacks cells, and is refused.
std::size_t rows_above_data(const KnowledgeBase& kb, const Sample& sample, Header header,
                            const std::string& file, std::vector<Diagnostic>& notes) {
  if (header == Header::Absent) return 0;
  if (header == Header::Present && sample.titles == 0) return 1;
  const std::string first = "`" + shortened(joined(sample.table()[0]), 60) + "`";
  const bool is_data = looks_like_data(kb, sample.table());
  if (looks_like_header(kb, sample.table()) || (header == Header::Present && !is_data)) {
    notes.push_back(
        {Severity::Note, {file}, first + " is read as a header", "--header no reads it as a fact"});
    return sample.titles + 1;
  }
  if (header == Header::Present) return sample.titles;  // The header itself is the narrow row.
  if (!is_data)
    notes.push_back(
        {Severity::Note, {file}, first + " is read as a fact", "--header yes reads it as a header"});
  return 0;
}

// Nothing when an argument is unknown.
std::optional<Fact> fact_of(const KnowledgeBase& kb, const Predicate& predicate, Cells row,
                            const Origin& origin) {
  const std::size_t cells = predicate.arity + (predicate.type == Type::YesNo ? 0 : 1);
  while (row.size() > cells && row.back().empty()) row.pop_back();
  if (row.size() != cells) {
    throw Fault{
        {},
        fmt::format("this row has {}, and `{}` needs {}", counted(row.size(), "cell"), predicate.word, cells),
        "give each argument a column; for a title above a header, add --header yes"};
  }
  Name name{predicate.word};
  for (const std::string& cell : std::span(row).first(predicate.arity)) {
    if (cell.empty())
      throw Fault{
          {}, "this row has an empty cell", "an argument cannot be unknown: fill it in or remove the row"};
    std::optional<std::string> argument = ValueReader(kb, origin).argument(cell);
    if (!argument) return std::nullopt;
    name.arguments.push_back(*std::move(argument));
  }
  const FactReader reader(kb, origin);
  name = reader.name(std::move(name));
  return predicate.type == Type::YesNo ? Fact{std::move(name), true} : reader.typed(name, row.back());
}

void note_odd_cells(const Facts& facts, const std::string& file, std::vector<Diagnostic>& notes) {
  for (std::size_t column = 0; !facts.empty() && column < facts.front().name.arguments.size(); ++column) {
    std::vector<std::string_view> cells;
    for (const Fact& fact : facts) cells.emplace_back(fact.name.arguments[column]);
    if (const std::optional<OddCell> odd = odd_cell(cells))
      notes.push_back(warning_at({file}, Lint::WordAmongNumbers, odd->message, odd->hint));
  }
}

}  // namespace

Facts read_relation(const KnowledgeBase& kb, const std::string& relation, const std::string& path,
                    const TableOptions& options, Header header, std::vector<Diagnostic>& notes) {
  RowStream stream(path, options.encoding, options.sheet_that([&](std::string_view text) {
    const Sample sample = Sample::of_sheet(text);
    return !sample.rows.empty() && predicate_for(kb, relation, sample.width) != kNone;
  }));
  std::ranges::move(stream.warnings(), std::back_inserter(notes));
  const std::string& file = stream.file().name();
  std::string_view start = stream.start();
  const std::optional<char> stated = take_separator_line(start);
  const std::optional<char> chosen = options.delimiter ? options.delimiter : stated;
  const Sample sample =
      stream.sheet() ? Sample::of_sheet(start) : (chosen ? Sample(start, *chosen) : Sample::best(start));
  if (sample.rows.empty()) return {};
  std::uint32_t predicate = predicate_for(kb, relation, sample.width);
  // Most rows may have an empty value.
  if (const std::uint32_t valued = kb.find_predicate(relation, sample.width);
      predicate == kNone && valued != kNone && start.find(sample.delimiter) != std::string_view::npos)
    predicate = valued;
  if (predicate == kNone) {
    throw InputError(
        stream.place(1),
        fmt::format("the base has no relation `{}` that fits {}", relation, counted(sample.width, "column")),
        kb.nearest_hint(relation + "(_)"));
  }
  std::size_t to_skip = rows_above_data(kb, sample, header, file, notes);
  stream.skip(stream.start().size() - start.size());
  const Origin origin{.kind = Origin::Kind::Table,
                      .decimals = options.decimals,
                      .delimiter = sample.delimiter,
                      .dates = options.dates,
                      .is_sheet = stream.sheet().has_value()};
  Facts facts;
  std::size_t skipped = 0;
  Place first_skipped;
  for (RowBlock block; stream.read(sample.delimiter, block);) {
    for (std::string_view text = block.rows(); !text.empty();) {
      const auto place = [&, offset = block.size - text.size()] {
        return stream.place(block.rows(), offset, block.first_line);
      };
      Cells row = take_row(text, sample.delimiter);
      if (std::ranges::all_of(row, &std::string::empty)) continue;
      if (to_skip != 0) {
        --to_skip;
        continue;
      }
      try {
        std::optional<Fact> fact = fact_of(kb, kb.predicates[predicate], std::move(row), origin);
        if (!fact && skipped++ == 0) first_skipped = place();
        if (fact) facts.push_back(*std::move(fact));
      } catch (const Fault& fault) {
        throw InputError(place(), fault.message, fault.hint);
      }
    }
  }
  note_odd_cells(facts, file, notes);
  if (skipped != 0) {
    notes.push_back({Severity::Note, first_skipped,
                     "skipped " + counted(skipped, "row") + " with an unknown argument, from this one on",
                     "a word such as NA is taken as it stands once the base has it as an argument"});
  }
  return facts;
}

}  // namespace hornbook
