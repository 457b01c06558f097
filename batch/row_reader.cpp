#include "batch/row_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace hornbook {
namespace {

// The first bad cell is the row's problem.
template <class Read>
void read_cell(const Column& column, CaseRow& row, Read read) {
  if (!row.problem.empty()) return;
  try {
    read();
  } catch (const Fault& fault) {
    const std::string name =
        "`" + (column.name.word.empty() || column.name.is_whole_list() ? column.header : column.name.text()) +
        "`";
    row.problem = (fault.message.find(name) != std::string::npos ? "" : "for " + name + ", ") +
                  fault.message + "; " + fault.hint;
  }
}

}  // namespace

CaseRow UnreadRows::take_json(char delimiter) {
  const std::string_view item = text.substr(0, text.find(delimiter == kItemEnd ? kItemEnd : '\n'));
  text.remove_prefix(std::min(item.size() + 1, text.size()));
  CaseRow row{line, trimmed(item)};
  if (delimiter == kItemEnd && !row.text.empty()) row.line += count_lines({item.begin(), row.text.begin()});
  line += delimiter == kItemEnd ? count_lines(item) : 1;
  return row;
}

Origin origin_of(const Layout& layout) {
  return {.kind = Origin::Kind::Table,
          .decimals = layout.decimals,
          .delimiter = layout.delimiter,
          .dates = layout.dates,
          .pass_over = [log = layout.unread_keys](const std::string& key) { log->add(key); },
          .is_sheet = layout.sheet.has_value()};
}

void add_json_cell(const FactReader& reader, const Column& column, const Json& member, Facts& out) {
  if (column.role == Column::Role::Nested || (column.has_members && member.is(Json::Kind::Array)))
    reader.add_member(member, out);
  if (column.role == Column::Role::Input) reader.add_valued(column.name, member, out);
}

bool RowReader::take(UnreadRows& rows, CaseRow& row) {
  row = layout_->is_json() ? rows.take_json(layout_->delimiter) : CaseRow{rows.line++};
  if (layout_->is_json() ? row.text.empty() : !take_delimited(rows, row)) return false;
  if (layout_->log && !read_logged(row)) return false;
  if (layout_->is_json() && !layout_->log) read_json(row);
  std::erase_if(row.facts,
                [](const Fact& fact) { return !is_known(fact.value) && fact.name.arguments.empty(); });
  return true;
}

bool RowReader::take_delimited(UnreadRows& rows, CaseRow& row) {
  const std::vector<Column>& columns = layout_->columns;
  const std::string_view start = rows.text;
  std::string storage;
  std::size_t count = 0;
  bool has_more = false;
  for (bool last = false; !last; ++count) {
    std::string_view cell;
    last = take_cell(rows.text, layout_->delimiter, cell, storage);
    if (count >= columns.size()) {
      has_more = has_more || !trimmed(cell).empty();
    } else if (columns[count].role == Column::Role::Input) {
      if (row.problem.empty()) row.column = count;
      read_cell(columns[count], row, [&] { reader_.add_typed(columns[count].name, cell, row.facts); });
    } else if (columns[count].role == Column::Role::Copied) {
      row.copied.push_back({Json::Kind::String, columns[count].header, std::string(cell)});
    }
  }
  row.text = start.substr(0, start.size() - rows.text.size());
  rows.line += count_lines(row.text.substr(0, row.text.size() - 1));
  if (has_more || row.problem.empty()) row.column = 0;
  if (has_more)
    row.problem = fmt::format(
        "the row has more cells than the header's {}; put quotes around a cell that holds the delimiter",
        columns.size());
  if (count < columns.size())
    row.problem =
        fmt::format("the row has {}, and the header has {}", counted(count, "cell"), columns.size());
  return !is_blank(row, has_more || count < columns.size());
}

// Bare delimiters are a spreadsheet's empty row. With no id column, they could as well be a case of unknowns.
bool RowReader::is_blank(const CaseRow& row, bool is_misshapen) const {
  if (row.text.find_first_not_of(" \n") == std::string_view::npos) return true;
  const auto is_filler = [&](char c) { return c == layout_->delimiter || c == ' ' || c == '\n' || c == '"'; };
  return (!row.copied.empty() || is_misshapen) && std::ranges::all_of(row.text, is_filler);
}

const Column& RowReader::json_column(const std::string& key) {
  constexpr std::size_t kMostKeys = 10'000;  // keeps memory constant when rows have ever new keys
  if (const auto known = json_columns_.find(key); known != json_columns_.end()) return known->second;
  if (json_columns_.size() == kMostKeys) json_columns_.clear();
  return json_columns_.emplace(key, layout_->json_column(key)).first->second;
}

// An amendment may have dropped an input, so a name that the base lacks is only noted.
bool RowReader::read_logged(CaseRow& row) {
  try {
    const std::optional<Json> decision = layout_->log->read({layout_->file, row.text, row.line});
    if (!decision) return false;
    for (const Column& column : layout_->columns) row.copied.push_back((*decision)[column.header]);
    row.closed_world = (*decision)["closed_world"].is(Json::Kind::True);
    const Json& facts = (*decision)["facts"];
    for (const Json& each : facts.items) {
      const std::size_t bracket = each.key.find('(');
      json_column(bracket == std::string::npos ? each.key : each.key.substr(0, bracket));
    }
    JsonFaults faults({layout_->file, {}}, facts, 1);
    faults.ignores_unknown = true;
    row.facts = stored_.from_json(facts, faults);
  } catch (const InputError& error) {
    row.problem = error.diagnostics().front().message + "; " + error.diagnostics().front().hint;
  }
  return true;
}

void RowReader::read_json(CaseRow& row) {
  Json object;
  try {
    object = JsonText{layout_->file, row.text, row.line}.parse();
    if (!object.is(Json::Kind::Object)) row.problem = "a row must be a JSON object";
  } catch (const InputError& error) {
    row.problem = error.diagnostics().front().message + "; " + error.diagnostics().front().hint;
  }
  if (!row.problem.empty()) return;
  for (Json& member : object.items) {
    const Column& column = json_column(member.key);
    if (column.role == Column::Role::Concluded)
      row.problem = "`" + member.key + "` is concluded by the base; leave it out with --ignore";
    read_cell(column, row, [&] { add_json_cell(reader_, column, member, row.facts); });
    if (column.role == Column::Role::Copied) row.copied.push_back(std::move(member));
  }
}

}  // namespace hornbook
