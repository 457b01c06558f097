#include "batch/relation_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "batch/sheet.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

using Row = std::vector<std::string>;

constexpr std::size_t kRowsCompared = 20;

bool is_blank(const Row& row) { return std::ranges::all_of(row, &std::string::empty); }

std::uint32_t predicate_for(const KnowledgeBase& kb, const std::string& relation, std::size_t cells) {
  const std::uint32_t plain = kb.find_predicate(relation, cells);
  if (plain != kNone && kb.predicates[plain].type == Type::YesNo) return plain;
  const std::uint32_t valued = kb.find_predicate(relation, cells - 1);
  return valued != kNone && kb.predicates[valued].type != Type::YesNo ? valued : kNone;
}

std::vector<Row> first_rows(std::string_view text, char delimiter) {
  std::vector<Row> rows;
  while (!text.empty() && rows.size() < kRowsCompared) {
    if (Row row = take_row(text, delimiter); !is_blank(row)) rows.push_back(std::move(row));
  }
  return rows;
}

// A word above a column of numbers, or nothing but names of the rules' variables.
bool looks_like_header(const KnowledgeBase& kb, const std::vector<Row>& rows) {
  for (std::size_t column = 0; column < rows[0].size() && rows.size() > 1; ++column) {
    const auto is_numeric = [&](const Row& row) { return column < row.size() && Number::parse(row[column]); };
    if (!is_numeric(rows[0]) && std::all_of(rows.begin() + 1, rows.end(), is_numeric)) return true;
  }
  const auto is_variable = [&](const std::string& cell) {
    const auto names_it = [&](const std::string& variable) { return folded(variable) == "?" + folded(cell); };
    const auto has_it = [&](const Template& rule) { return std::ranges::any_of(rule.variables, names_it); };
    // One letter is as likely to be data: edge(a, b).
    return cell.starts_with('?') || (cell.size() > 1 && std::ranges::any_of(kb.templates, has_it));
  };
  return std::ranges::all_of(rows[0], is_variable);
}

Fact fact_of(const KnowledgeBase& kb, const Predicate& predicate, const Row& row, Decimals decimals,
             char delimiter) {
  const std::size_t cells = predicate.arity + (predicate.type == Type::YesNo ? 0 : 1);
  if (row.size() != cells) {
    throw Fault{
        {},
        fmt::format("this row has {}, and `{}` needs {}", counted(row.size(), "cell"), predicate.word, cells),
        "give each argument a column"};
  }
  Name name{predicate.word};
  for (const std::string& cell : std::span(row).first(predicate.arity)) {
    if (cell.empty())
      throw Fault{
          {}, "this row has an empty cell", "an argument cannot be unknown: fill it in or remove the row"};
    const std::optional<std::string> plain =
        std::ranges::all_of(cell, is_digit) ? cell : plain_number(cell, decimals, delimiter);
    if (!plain)
      throw Fault{{},
                  "`" + cell + "` is ambiguous as a number",
                  "say how to read it with --decimal comma or --decimal point"};
    const std::optional<Number> number = Number::parse(*plain);
    name.arguments.push_back(number ? number->text() : cell);
  }
  const FactReader reader(kb);
  name = reader.name(std::move(name));
  return predicate.type == Type::YesNo ? Fact{std::move(name), true}
                                       : read_cell(reader, name, row.back(), decimals, delimiter);
}

}  // namespace

Facts read_relation(const KnowledgeBase& kb, const std::string& relation, const std::string& path,
                    const TableOptions& options, Header header, std::vector<Diagnostic>& notes) {
  RowStream stream(path);
  const std::string& file = stream.file().name();
  std::string_view start = stream.start();
  const std::optional<char> stated = take_separator_line(start);
  std::string delimiters = options.delimiter || stated
                               ? std::string(1, options.delimiter.value_or(stated.value_or(',')))
                               : std::string(kDelimiters);
  std::ranges::stable_sort(delimiters, std::greater{}, [&](char each) {
    return std::ranges::count(start.substr(0, start.find('\n')), each);
  });
  const std::vector<Row> sample = first_rows(start, delimiters[0]);
  if (sample.empty()) return {};
  const std::uint32_t predicate = predicate_for(kb, relation, sample[0].size());
  if (predicate == kNone) {
    throw InputError({file, 1},
                     fmt::format("the base has no relation `{}` that fits {}", relation,
                                 counted(sample[0].size(), "column")),
                     kb.nearest_hint(relation + "(_)"));
  }
  bool skips = header == Header::Present;
  if (header == Header::Detect && looks_like_header(kb, sample)) {
    skips = true;
    notes.push_back(
        {Severity::Note, {file, 1}, "the first row is read as a header", "--header no reads it as a fact"});
  }
  stream.skip(stream.start().size() - start.size());
  Facts facts;
  for (RowBlock block; stream.read(delimiters[0], block);) {
    for (std::string_view text = block.rows(); !text.empty();) {
      const std::size_t offset = block.size - text.size();
      const Row row = take_row(text, delimiters[0]);
      if (is_blank(row) || std::exchange(skips, false)) continue;
      try {
        facts.push_back(fact_of(kb, kb.predicates[predicate], row, options.decimals, delimiters[0]));
      } catch (const Fault& fault) {
        throw InputError(place_in(file, block.rows(), offset, 0, block.first_line), fault.message,
                         fault.hint);
      }
    }
  }
  return facts;
}

}  // namespace hornbook
