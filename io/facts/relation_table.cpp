#include "io/facts/relation_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "kb/typed_dates.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Cells = std::vector<std::string>;

constexpr std::size_t kRowsCompared = 20;

// Spreadsheets pad every row to the widest.
Cells take_filled_row(std::string_view& text, char delimiter) {
  Cells row = take_row(text, delimiter);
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
      if (Cells row = take_filled_row(text, delimiter); !row.empty()) rows.push_back(std::move(row));
    }
    for (const Cells& row : rows) {
      const auto alike = static_cast<std::size_t>(std::ranges::count(rows, row.size(), &Cells::size));
      if (std::pair(alike, row.size()) > std::pair(regular, width))
        std::tie(regular, width) = std::pair(alike, row.size());
    }
    while (titles < rows.size() && rows[titles].size() < width) ++titles;
  }

  // In `a;1,5` the comma parts the row as evenly as the semicolon does, and is the less likely to be meant.
  auto merit() const { return std::tuple(width > 1, regular, delimiter != ','); }
  std::span<const Cells> table() const { return std::span(rows).subspan(titles); }

  char delimiter;
  std::vector<Cells> rows;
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
  const TypedNumber number = read_number(cell, true);
  return number.with_point || number.with_comma;
}

// A word above a column that is mostly numbers, or nothing but names of the rules' variables.
bool looks_like_header(const KnowledgeBase& kb, std::span<const Cells> rows) {
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    const auto has_number = [&](const Cells& row) { return column < row.size() && is_numeric(row[column]); };
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(rows, has_number));
    if (!has_number(rows[0]) && !means_unknown(rows[0][column]) && numbers != 0 &&
        2 * numbers >= rows.size() - 1)
      return true;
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
bool looks_like_data(const KnowledgeBase& kb, std::span<const Cells> rows) {
  return std::ranges::any_of(rows[0], [&](const std::string& cell) {
    const auto has_it = [&](const Cells& row) { return std::ranges::count(row, cell) != 0; };
    return is_numeric(cell) || marks_missing(cell) || kb.constant_ids.id_of(cell) != kNone ||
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

// Among numbers, `90k` was probably meant as one, and no comparison will hold of it.
void note_odd_numbers(const Facts& facts, const std::string& file, std::vector<Diagnostic>& notes) {
  for (std::size_t column = 0; !facts.empty() && column < facts.front().name.arguments.size(); ++column) {
    std::size_t numbers = 0;
    const std::string* odd = nullptr;
    for (const Fact& fact : facts) {
      const std::string& cell = fact.name.arguments[column];
      if (!is_digit(cell.front()) && cell.front() != '-') continue;
      const bool is_number = std::ranges::all_of(cell, is_digit) || Number::parse(cell);
      numbers += is_number ? 1 : 0;
      if (!is_number && odd == nullptr) odd = &cell;
    }
    if (odd != nullptr && 2 * numbers >= facts.size())
      notes.push_back(warning_at({file}, Lint::WordAmongNumbers,
                                 "`" + shortened(*odd, 40) + "` is read as a word, in a column of numbers",
                                 "if it is a number, write it in digits alone"));
  }
}

}  // namespace

Facts read_relation(const KnowledgeBase& kb, const std::string& relation, const std::string& path,
                    const TableOptions& options, Header header, std::vector<Diagnostic>& notes) {
  RowStream stream(path, options.encoding, options.sheet_that([&](std::string_view text) {
    SheetHead::take(text);
    const Sample sample(text, ',');
    return !sample.rows.empty() && predicate_for(kb, relation, sample.width) != kNone;
  }));
  std::ranges::move(stream.warnings(), std::back_inserter(notes));
  const std::string& file = stream.file().name();
  std::string_view start = stream.start();
  const std::optional<char> stated = take_separator_line(start);
  const std::optional<char> chosen = options.delimiter && !stream.sheet() ? options.delimiter : stated;
  const Sample sample = chosen ? Sample(start, *chosen) : best_sample(start);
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
  note_odd_numbers(facts, file, notes);
  if (skipped != 0) {
    notes.push_back({Severity::Note, first_skipped,
                     "skipped " + counted(skipped, "row") + " with an unknown argument, from this one on",
                     "a word such as NA is taken as it stands once the base has it as an argument"});
  }
  return facts;
}

namespace {

std::vector<Node> columns_of(Node pattern) {
  const bool has_value = pattern.is(Syntax::Comparison) && pattern.first().next().is(Syntax::Equal);
  const Node name = has_value ? pattern.first() : pattern;
  std::vector<Node> columns;
  for (Node each = name.is(Syntax::Applied) ? name.first().next() : Node(); each; ++each)
    columns.push_back(each);
  if (has_value && !columns.empty()) columns.push_back(pattern.last());
  if (columns.empty() || !std::ranges::all_of(columns, [](Node each) { return each.is(Syntax::Variable); }))
    throw Fault{pattern.span(), "before `from` stands one relation, with a variable for each column",
                "write `fact holiday(?day) from …`, or `fact price(?sku) = ?price from …`"};
  return columns;
}

// A single column may hold commas. But where every row has as many, they part columns, which is then an
// error.
Sample sample_with_columns(std::string_view text, std::size_t columns) {
  Sample best = best_sample(text);
  const auto is_one_value = [&](const Cells& row) {
    return row.size() == 1 || is_numeric(joined(row, ",")) || read_date(joined(row, ",")).day_first;
  };
  return columns > 1 || (best.regular == best.rows.size() && !std::ranges::all_of(best.rows, is_one_value))
             ? best
             : Sample(text, '\t');
}

// A date or a percentage as rules have it.
std::string as_in_rules(const std::string& cell) {
  if (const std::optional<Number> share =
          cell.ends_with('%') ? Number::parse(trimmed(cell.substr(0, cell.size() - 1))) : std::nullopt)
    return (*share / Number(100)).text();
  const auto [day_first, month_first] = is_numeric(cell) ? TypedDate() : read_date(cell);
  if (day_first && month_first && day_first != month_first)
    throw Fault{{},
                fmt::format("`{}` may be {} or {}", cell, day_first->text(), month_first->text()),
                "write the one that is meant"};
  if (day_first) return day_first->text();
  return month_first ? month_first->text() : cell;
}

// Here there are no rules yet to judge by, and the variables stand in for them.
bool starts_with_header(const KnowledgeBase& kb, std::span<const Cells> rows, std::span<const Node> columns) {
  const auto is_figure = [](const std::string& cell) {
    return is_numeric(cell) || cell.ends_with('%') || read_date(cell).day_first ||
           read_date(cell).month_first;
  };
  for (std::size_t column = 0; column < std::min(columns.size(), rows[0].size()); ++column) {
    const std::string& first = rows[0][column];
    const auto has_figure = [&](const Cells& row) { return column < row.size() && is_figure(row[column]); };
    if (first.size() > 1 && loose_key(first) == loose_key(columns[column].source().substr(1))) return true;
    if (rows.size() > 1 && !is_figure(first) && !means_unknown(first) &&
        std::ranges::all_of(rows.subspan(1), has_figure))
      return true;
  }
  return looks_like_header(kb, rows);
}

}  // namespace

const SourceFile& facts_from_table(Node pattern, const OpenTable& open, KnowledgeBase& kb,
                                   Diagnostics& report) {
  const std::vector<Node> columns = columns_of(pattern);
  const SourceFile& table = open([&](std::string_view text) {
    SheetHead::take(text);
    return Sample(text, ',').width == columns.size();
  });
  const bool has_value = pattern.is(Syntax::Comparison);
  std::string_view text = table.text;
  const std::optional<char> stated = take_separator_line(text);
  const Sample sample = stated ? Sample(text, *stated) : sample_with_columns(text, columns.size());
  std::size_t to_skip =
      !sample.rows.empty() && starts_with_header(kb, sample.table(), columns) ? sample.titles + 1 : 0;
  const Origin origin{Origin::Kind::Table, Decimals::Unknown, sample.delimiter};
  std::vector<std::pair<Cells, Span>> rows;
  while (!text.empty()) {
    const auto offset = [&] { return table.start + size32(table.text) - size32(text); };
    const std::uint32_t begin = offset();
    Cells row = take_filled_row(text, sample.delimiter);
    const Span span{begin, offset()};
    if (row.empty() || std::exchange(to_skip, to_skip - (to_skip != 0 ? 1 : 0)) != 0 ||
        (has_value && row.size() + 1 == columns.size()))
      continue;
    try {
      if (row.size() != columns.size())
        throw Fault{{},
                    fmt::format("this row has {}, and {} needs {}", counted(row.size(), "cell"),
                                quoted_source(pattern), columns.size()),
                    "give each variable one column"};
      if (has_value && means_unknown(row.back())) continue;
      for (std::string& cell : row) {
        cell = ValueReader(kb, origin).argument(as_in_rules(cell)).value_or("");
        if (cell.empty()) throw Fault{{}, "this row lacks an argument", "fill it in, or remove the row"};
      }
      rows.emplace_back(std::move(row), span);
    } catch (const Fault& fault) {
      report.error(span, fault.message, fault.hint);
    }
  }
  const bool are_numbers = std::ranges::all_of(
      rows, [](const auto& row) { return Number::parse(row.first.back()) && !is_code(row.first.back()); });
  TextBuffer facts;
  std::vector<SourceFile::Origin> origins;
  for (auto& [row, span] : rows) {
    const std::string value = has_value ? " = " + (are_numbers ? row.back() : written_word(row.back())) : "";
    row.resize(columns.size() - (has_value ? 1 : 0));
    origins.push_back({size32(facts), span});
    facts += "fact " +
             Name{(has_value ? pattern.first() : pattern).first().text(), std::move(row)}.written() + value +
             "\n";
  }
  if (origins.empty()) origins.push_back({0, pattern.span()});
  return kb.sources.add_derived(std::move(facts), std::move(origins));
}

}  // namespace hornbook
