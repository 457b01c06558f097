#include "batch/relation_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "batch/sheet.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

using Row = std::vector<std::string>;

constexpr std::size_t kRowsCompared = 20;

// Spreadsheets pad every row to the widest.
Row take_filled_row(std::string_view& text, char delimiter) {
  Row row = take_row(text, delimiter);
  while (!row.empty() && row.back().empty()) row.pop_back();
  return row;
}

std::uint32_t predicate_for(const KnowledgeBase& kb, const std::string& relation, std::size_t cells) {
  const std::uint32_t plain = kb.find_predicate(relation, cells);
  if (plain != kNone && kb.predicates[plain].type == Type::YesNo) return plain;
  const std::uint32_t valued = kb.find_predicate(relation, cells - 1);
  return valued != kNone && kb.predicates[valued].type != Type::YesNo ? valued : kNone;
}

// The first rows, as one delimiter parts them.
struct Sample {
  Sample(std::string_view text, char tried) : delimiter(tried) {
    while (!text.empty() && rows.size() < kRowsCompared) {
      if (Row row = take_filled_row(text, delimiter); !row.empty()) rows.push_back(std::move(row));
    }
    for (const Row& row : rows) {
      const auto alike = static_cast<std::size_t>(std::ranges::count(rows, row.size(), &Row::size));
      if (std::pair(alike, row.size()) > std::pair(regular, width))
        std::tie(regular, width) = std::pair(alike, row.size());
    }
    while (titles < rows.size() && rows[titles].size() < width) ++titles;
  }

  // In `a;1,5` the comma parts the row as evenly as the semicolon does, and is the less likely to be meant.
  auto merit() const { return std::tuple(width > 1, regular, delimiter != ','); }
  std::span<const Row> table() const { return std::span(rows).subspan(titles); }

  char delimiter;
  std::vector<Row> rows;
  std::size_t width = 0;    // of most rows
  std::size_t regular = 0;  // how many have it
  std::size_t titles = 0;   // narrower rows at the top
};

Sample best_sample(std::string_view text) {
  Sample best(text, kDelimiters[0]);
  for (const char delimiter : kDelimiters.substr(1)) {
    Sample next(text, delimiter);
    if (next.width > 1 && next.merit() > best.merit()) best = std::move(next);
  }
  return best;
}

bool is_numeric(const std::string& cell) {
  const std::optional<std::string> plain = plain_number(cell, Decimals::Unknown, ',');
  return !plain || Number::parse(*plain);
}

// A word above a column that is mostly numbers, or nothing but names of the rules' variables.
bool looks_like_header(const KnowledgeBase& kb, std::span<const Row> rows) {
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    const auto has_number = [&](const Row& row) { return column < row.size() && is_numeric(row[column]); };
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(rows, has_number));
    if (!has_number(rows[0]) && numbers != 0 && 2 * numbers >= rows.size() - 1) return true;
  }
  const auto is_variable = [&](const std::string& cell) {
    const auto names_it = [&](const std::string& variable) { return folded(variable) == "?" + folded(cell); };
    const auto has_it = [&](const Template& rule) { return std::ranges::any_of(rule.variables, names_it); };
    // One letter is as likely to be data: edge(a, b).
    return cell.starts_with('?') || (cell.size() > 1 && std::ranges::any_of(kb.templates, has_it));
  };
  return std::ranges::all_of(rows[0], is_variable);
}

// A number, or a word that the base or another row has too.
bool looks_like_data(const KnowledgeBase& kb, std::span<const Row> rows) {
  return std::ranges::any_of(rows[0], [&](const std::string& cell) {
    const auto has_it = [&](const Row& row) { return std::ranges::count(row, cell) != 0; };
    return is_numeric(cell) || kb.constant_ids.id_of(cell) != kNone ||
           std::ranges::any_of(rows.subspan(1), has_it);
  });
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

Fact fact_of(const KnowledgeBase& kb, const Predicate& predicate, const Row& row, Decimals decimals,
             char delimiter) {
  const std::size_t cells = predicate.arity + (predicate.type == Type::YesNo ? 0 : 1);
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
  const std::optional<char> chosen = options.delimiter ? options.delimiter : stated;
  const Sample sample = chosen ? Sample(start, *chosen) : best_sample(start);
  if (sample.rows.empty()) return {};
  const std::uint32_t predicate = predicate_for(kb, relation, sample.width);
  if (predicate == kNone) {
    throw InputError(
        {file, 1},
        fmt::format("the base has no relation `{}` that fits {}", relation, counted(sample.width, "column")),
        kb.nearest_hint(relation + "(_)"));
  }
  std::size_t to_skip = rows_above_data(kb, sample, header, file, notes);
  stream.skip(stream.start().size() - start.size());
  Facts facts;
  for (RowBlock block; stream.read(sample.delimiter, block);) {
    for (std::string_view text = block.rows(); !text.empty();) {
      const std::size_t offset = block.size - text.size();
      const Row row = take_filled_row(text, sample.delimiter);
      if (row.empty()) continue;
      if (to_skip != 0) {
        --to_skip;
        continue;
      }
      try {
        facts.push_back(fact_of(kb, kb.predicates[predicate], row, options.decimals, sample.delimiter));
      } catch (const Fault& fault) {
        throw InputError(place_in(file, block.rows(), offset, 0, block.first_line), fault.message,
                         fault.hint);
      }
    }
  }
  return facts;
}

}  // namespace hornbook
