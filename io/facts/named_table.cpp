// `fact price(?sku) = ?p from "prices.csv"`
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/facts/relation_table.hpp"
#include "io/facts/table_sample.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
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
  Sample best = Sample::best(text);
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

bool is_heading_of(Node variable, const std::string& cell) {
  return cell.size() > 1 && loose_key(cell) == loose_key(variable.source().substr(1));
}

// A single column's heading is surest known by its name.
Sample sample_of_sheet(std::string_view text, std::span<const Node> columns) {
  Sample sample = Sample::of_sheet(text);
  const auto heading =
      std::ranges::find_if(sample.rows, [&](const Cells& row) { return is_heading_of(columns[0], row[0]); });
  if (sample.width == 1 && heading != sample.rows.end())
    sample.titles = static_cast<std::size_t>(heading - sample.rows.begin());
  return sample;
}

// Here there are no rules yet to judge by, and the variables stand in for them.
bool starts_with_header(const KnowledgeBase& kb, std::span<const Cells> rows, std::span<const Node> columns) {
  for (std::size_t column = 0; column < std::min(columns.size(), rows[0].size()); ++column) {
    const std::string& first = rows[0][column];
    const auto has_figure = [&](const Cells& row) { return column < row.size() && is_figure(row[column]); };
    if (is_heading_of(columns[column], first)) return true;
    if (rows.size() > 1 && !is_figure(first) && !means_unknown(first) &&
        std::ranges::all_of(rows.subspan(1), has_figure))
      return true;
  }
  return looks_like_header(kb, rows);
}

// Among texts, nothing tells a heading or a note from the data, and a sheet mostly has both.
void warn_of_doubtful_row(std::string_view rows, const Sample& sample, bool has_header, Node pattern,
                          Diagnostics& report) {
  const auto warn = [&](const Cells& row, const char* hint) {
    report.warn({Lint::Heading, pattern.span(),
                 "the row `" + shortened(one_line(joined(row)), 60) + "` is read as a fact", hint});
  };
  if (!has_header && !sample.rows.empty() && std::ranges::none_of(sample.rows[0], is_figure))
    return warn(sample.rows[0], "give the sheet a heading that is spelt like the variable");
  bool is_after_gap = false;
  for (std::size_t filled = 0; sample.width == 1 && !rows.empty();) {
    const Cells row = take_filled_row(rows, ',');
    if (!row.empty() && is_after_gap && filled > sample.titles + 1 && !is_figure(row[0]))
      return warn(row, "if it is a note, move it above the heading; else delete the empty row above it");
    is_after_gap = row.empty();
    filled += row.empty() ? 0U : 1U;
  }
}

void warn_of_other_order(const Cells& header, std::span<const Node> columns, Diagnostics& report) {
  for (std::size_t place = 0; place < std::min(header.size(), columns.size()); ++place) {
    const auto is_headed = [&](Node variable) { return is_heading_of(variable, header[place]); };
    if (!is_headed(columns[place]) && std::ranges::any_of(columns, is_headed))
      return report.warn({Lint::Heading, columns[place].span(),
                          "this takes the column `" + header[place] + "`, as columns go by their order",
                          "put the columns in the order of the variables"});
  }
}

using PlacedRows = std::vector<std::pair<Cells, Span>>;

void warn_of_odd_cells(const PlacedRows& rows, std::span<const Node> arguments, Diagnostics& report) {
  for (std::size_t column = 0; column < arguments.size(); ++column) {
    std::vector<std::string_view> cells;
    for (const auto& row : rows) cells.emplace_back(row.first[column]);
    if (const std::optional<OddCell> odd = odd_cell(cells))
      report.warn({Lint::WordAmongNumbers, arguments[column].span(), odd->message, odd->hint});
  }
}

const SourceFile& as_statements(Node pattern, PlacedRows rows, Sources& sources) {
  const bool has_value = pattern.is(Syntax::Comparison);
  const bool are_numbers = std::ranges::all_of(
      rows, [](const auto& row) { return Number::parse(row.first.back()) && !is_code(row.first.back()); });
  TextBuffer facts;
  std::vector<SourceFile::Origin> origins;
  for (auto& [row, span] : rows) {
    const std::string value = has_value
                                  ? " = " + (are_numbers ? Number::parse(row.back()).value_or(Number()).text()
                                                         : written_word(row.back()))
                                  : "";
    if (has_value) row.pop_back();
    origins.push_back({size32(facts), span});
    facts += "fact " +
             Name{(has_value ? pattern.first() : pattern).first().text(), std::move(row)}.written() + value +
             "\n";
  }
  if (origins.empty()) origins.push_back({0, pattern.span()});
  return sources.add_derived(std::move(facts), std::move(origins));
}

}  // namespace

const SourceFile& facts_from_table(Node pattern, const OpenTable& open, KnowledgeBase& kb,
                                   Diagnostics& report) {
  const std::vector<Node> columns = columns_of(pattern);
  const SourceFile& table =
      open([&](std::string_view text) { return Sample::of_sheet(text).width == columns.size(); });
  const bool has_value = pattern.is(Syntax::Comparison);
  std::string_view text = table.text;
  const std::optional<char> stated = take_separator_line(text);
  const bool from_sheet = is_sheet(table.text);
  const Sample sample = from_sheet
                            ? sample_of_sheet(text, columns)
                            : (stated ? Sample(text, *stated) : sample_with_columns(text, columns.size()));
  const bool has_header = !sample.rows.empty() && starts_with_header(kb, sample.table(), columns);
  std::size_t to_skip = has_header ? sample.titles + 1 : 0;
  if (has_header) warn_of_other_order(sample.table()[0], columns, report);
  if (from_sheet) {
    text = facts_in_sheet(text);
    warn_of_doubtful_row(text, sample, has_header, pattern, report);
  }
  const Origin origin{
      .kind = Origin::Kind::Table, .delimiter = sample.delimiter, .is_sheet = from_sheet, .is_of_base = true};
  PlacedRows rows;
  while (!text.empty()) {
    const auto offset = [&] {
      return table.start + static_cast<std::uint32_t>(text.data() - table.text.data());
    };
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
  warn_of_odd_cells(rows, std::span(columns).first(columns.size() - (has_value ? 1 : 0)), report);
  return as_statements(pattern, std::move(rows), kb.sources);
}

}  // namespace hornbook
