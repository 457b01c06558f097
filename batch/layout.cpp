#include "batch/layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostColumns = 100'000;

struct Candidate {
  std::size_t known = 0;  // cells that name something in the base
  std::size_t filled = 0;
  char delimiter = ',';
  std::vector<std::string> cells{};
  std::string_view rest{};
};

Candidate best_split(std::string_view text, std::string_view delimiters, const HeaderReader& reader) {
  Candidate best;
  for (const char delimiter : delimiters) {
    Candidate next{0, 0, delimiter, {}, text};
    const std::string_view line = text.substr(0, text.find('\n'));
    if (static_cast<std::size_t>(std::ranges::count(line, delimiter)) > kMostColumns) continue;
    next.cells = take_row(next.rest, delimiter);
    for (const std::string& cell : next.cells) {
      if (!cell.empty()) ++next.filled;
      if (!cell.empty() && !reader.column(cell).name.word.empty()) ++next.known;
    }
    if (best.cells.empty() || std::pair(next.known, next.filled) > std::pair(best.known, best.filled))
      best = std::move(next);
  }
  return best;
}

std::size_t filled_width(std::string_view rows, char delimiter) {
  std::size_t width = 0;
  while (!rows.empty()) {
    std::vector<std::string> cells = take_row(rows, delimiter);
    while (!cells.empty() && trimmed(cells.back()).empty()) cells.pop_back();
    width = std::max(width, cells.size());
  }
  return width;
}

}  // namespace

HeaderReader::HeaderReader(const KnowledgeBase& kb, const TableOptions& options)
    : kb_(&kb), ignored_(options.ignored) {
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    if (info.kind == AtomKind::Name && !info.relational && (info.input || info.goal || info.declared))
      loosely_.emplace(loose_key(kb.text(atom)), atom);
  }
}

std::optional<Name> HeaderReader::name_of(const std::string& header) const {
  if (const Atom atom = kb_->find({header}); atom != kNone) return kb_->name(atom);
  if (const std::string key = loose_key(header); loosely_.count(key) == 1)
    return kb_->name(loosely_.find(key)->second);
  const bool is_over_time = kb_->timeline(kb_->find_predicate(header, 1)) != nullptr;
  if (!is_over_time && (kb_->predicates.empty() || (!header.ends_with(')') && !header.ends_with(']'))))
    return std::nullopt;
  try {
    const Target target = FactReader(*kb_).target({}, header);
    return target.positive && !is_known(target.value) ? std::optional(target.name) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Column HeaderReader::column(const std::string& header, std::size_t number) const {
  Column column{header};
  if (const std::optional<Name> name = name_of(header)) {
    column.name = *name;
    const Atom atom = kb_->find(*name);
    const bool by_rules = !name->arguments.empty() &&
                          kb_->predicates[kb_->find_predicate(name->word, name->arguments.size())].concluded;
    const bool is_input = atom != kNone && kb_->timeline(atom) == nullptr
                              ? kb_->atoms[atom].input
                              : FactReader(*kb_).asking(*name).role == Declaration::Role::Ask;
    const bool is_data = !name->arguments.empty() && !by_rules && (atom == kNone || !kb_->atoms[atom].goal);
    column.role = is_input || is_data ? Column::Role::Input : Column::Role::Concluded;
  }
  if (number == 0 && kb_->nestings.contains(kb_->names.key(header))) column.role = Column::Role::Nested;
  if (ignores(column, number)) column.role = Column::Role::Ignored;
  if (const std::uint32_t id = kb_->find_predicate(header, 1);
      id != kNone && number == 0 && column.role == Column::Role::Copied)
    column.has_members = kb_->predicates[id].type == Type::YesNo && !kb_->predicates[id].concluded;
  return column;
}

bool HeaderReader::ignores(const Column& column, std::size_t number) const {
  return std::ranges::any_of(ignored_, [&](const std::string& ignored) {
    return ignored == column.header || (number != 0 && ignored == std::to_string(number)) ||
           (column.role != Column::Role::Input && loose_key(ignored) == loose_key(column.header));
  });
}

SheetChoice sheet_of_cases(const KnowledgeBase& kb, const TableOptions& options) {
  return options.sheet_that([&kb, &options](std::string_view text) {
    const HeaderReader reader(kb, options);
    const auto is_input = [&](const std::string& cell) {
      return reader.column(cell, 1).role == Column::Role::Input;
    };
    // A table of rules names inputs too.
    const auto is_result = [](const std::string& cell) { return is_word(cell.substr(0, 5), "then "); };
    SheetHead::take(text);
    return take_titles(text, ',', [&](const auto& cells) { return std::ranges::any_of(cells, is_input); }) &&
           std::ranges::none_of(take_row(text, ','), is_result);
  });
}

Layout::Layout(const KnowledgeBase& kb, RowStream& rows, const TableOptions& options)
    : file(rows.file().name()),
      reader(kb, options),
      decimals(options.decimals),
      dates(options.dates),
      sheet(rows.sheet()) {
  const std::string_view start = rows.start();
  const std::string_view text = trimmed(start);
  if (text.empty()) throw InputError({file}, "this file is empty", "its first row must name the inputs");
  if (LoggedCases::is_log(text)) {
    TableOptions named = options;
    named.likely_bases.insert(named.likely_bases.begin(), stem_of(kb.sources.files().front()->name));
    log = std::make_shared<LoggedCases>(rows, named);
    delimiter = kNoDelimiter;
    for (const char* key : {"time", "facts"}) {
      if (std::ranges::count(options.ignored, key) == 0) columns.push_back({key});
    }
    return;
  }
  if (text.starts_with("```")) JsonText{file, start}.parse();  // for its error
  const std::string_view inside = trimmed(text.substr(1));
  const bool is_array = text.starts_with('[') && (inside.starts_with('{') || inside == "]");
  if (!is_array && text.substr(0, text.find('\n')).size() > kMaxRowBytes) {
    throw InputError({file, 1}, "this row is over the limit of 16 MiB", "each case is a line of its own");
  }
  if (!is_array && !text.starts_with('{')) {
    find_header(rows, sheet ? std::nullopt : options.delimiter);
    return;
  }
  const bool is_indented = trimmed(text.substr(0, text.find('\n'))) == "{";
  delimiter = is_array || is_indented ? kItemEnd : kNoDelimiter;
  if (delimiter == kItemEnd) rows.split_json_items(is_indented);
  const std::string_view all = rows.start();
  const std::string_view rest = trimmed(all);
  const std::string_view first = rest.substr(0, rest.find(delimiter == kItemEnd ? kItemEnd : '\n'));
  const std::size_t line = 1 + count_lines({all.begin(), rest.begin()});
  if (first.empty()) return;
  for (const Json& member : JsonText{file, first, line}.parse().items)
    columns.push_back(reader.column(member.key));
  check_columns({file, line});
}

Layout::Layout(const KnowledgeBase& kb, const Layout& like, const TableOptions& options)
    : file(like.file),
      reader(kb, options),
      decimals(like.decimals),
      dates(like.dates),
      delimiter(like.delimiter),
      title_lines(like.title_lines),
      log(like.log),
      sheet(like.sheet) {
  if (log) {
    columns = like.columns;
    return;
  }
  for (const Column& column : like.columns)
    columns.push_back(reader.column(column.header, is_json() ? 0 : columns.size() + 1));
  check_columns({file, title_lines + 1});
}

Layout::Layout(const KnowledgeBase& kb, const std::vector<std::string>& headers, const TableOptions& options,
               std::string name, bool has_members)
    : file(std::move(name)),
      reader(kb, options),
      decimals(options.decimals),
      dates(options.dates),
      delimiter(kNoDelimiter) {
  for (const std::string& header : headers) {
    Column& column = columns.emplace_back(reader.column(header));
    if (reader.ignores(column, columns.size())) column.role = Column::Role::Ignored;
  }
  check_columns({file}, false);
  if (!has_members && std::ranges::none_of(columns, &Column::is_read))
    throw InputError({file}, "no column is named like an input of the base",
                     "name the columns after the inputs");
}

// The header is the first line that names something in the base, unless that is a title of one cell.
void Layout::find_header(RowStream& rows, std::optional<char> chosen) {
  std::string_view text = rows.start();
  const std::optional<char> stated = take_separator_line(text);
  const std::string delimiters =
      chosen || stated ? std::string(1, chosen.value_or(stated.value_or(','))) : std::string(kDelimiters);
  Candidate header;
  std::string_view header_line = text;
  for (std::size_t seen = 0, titles = 0;
       seen <= kMostTitles && !text.empty() && (header.known == 0 || header.filled == 1); ++seen) {
    Candidate next = best_split(text, delimiters, reader);
    const std::string_view line = std::exchange(text, next.rest);
    const bool filled = next.filled != 0;
    if (next.known > header.known) {
      header = std::move(next);
      header_line = line;
      title_lines = titles;
    }
    if (filled) ++titles;
  }
  const auto offset = static_cast<std::size_t>(header_line.begin() - rows.start().begin());
  const Place place = rows.place(rows.start(), offset);
  if (header.known == 0) {
    throw InputError(place, "no column is named like an input of the base",
                     "the header must name the inputs; --delimiter says what parts the columns");
  }
  delimiter = header.delimiter;
  for (const std::string& cell : header.cells) columns.push_back(reader.column(cell, columns.size() + 1));
  // Spreadsheets save empty columns after the last one.
  const std::size_t filled = columns.back().header.empty() ? filled_width(header.rest, delimiter) : 0;
  while (columns.size() > filled && columns.back().header.empty()) columns.pop_back();
  check_columns(place);
  rows.skip(rows.start().size() - header.rest.size());
}

void Layout::check_columns(const Place& place, bool has_flags) const {
  std::map<Name, std::size_t> seen;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Column& column = columns[i];
    if (column.role == Column::Role::Concluded) {
      throw InputError(place,
                       fmt::format("column `{}` is named like `{}`, which the base concludes", column.header,
                                   column.name.text()),
                       "rename the column, or leave it out" +
                           (has_flags ? " with --ignore " + in_quotes(column.header) : ""));
    }
    if (column.role != Column::Role::Input) continue;
    if (const auto [first, is_new] = seen.try_emplace(column.name, i); !is_new) {
      throw InputError(
          place,
          fmt::format("columns {} (`{}`) and {} (`{}`) are both the input `{}`", first->second + 1,
                      columns[first->second].header, i + 1, column.header, column.name.text()),
          "leave one out" +
              (has_flags ? " with --ignore " + (is_json() ? in_quotes(column.header) : std::to_string(i + 1))
                         : ""));
    }
  }
}

std::vector<std::string> Layout::headers(Column::Role role) const {
  std::vector<std::string> result;
  for (const Column& column : columns) {
    if (column.role == role) result.push_back(column.header);
  }
  return result;
}

Column Layout::json_column(const std::string& key) const {
  outer_keys->add(key);
  return reader.column(key);
}

std::vector<Column> Layout::columns_seen() const {
  std::vector<Column> seen = log ? std::vector<Column>() : columns;
  std::set<std::string> later = outer_keys->keys();
  for (const Column& column : seen) later.erase(column.header);
  for (const std::string& key : later) seen.push_back(reader.column(key));
  return seen;
}

}  // namespace hornbook
