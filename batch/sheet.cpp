#include "batch/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "circuit/lanes.hpp"
#include "source/text.hpp"
#include "source/words.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kSlotsPerColumn = 32;
constexpr std::size_t kMostKnownBytes = std::size_t{4} << 20U;
constexpr std::size_t kBytesPerCell = 400;

void append_key(const Json& json, std::string& key) {
  key.append(json.key)
      .append(1, '\0')
      .append(1, static_cast<char>(json.kind))
      .append(json.text)
      .append(1, '\0');
  for (const Json& part : json.items) append_key(part, key);
  key += '\1';
}

}  // namespace

Facts Sheet::facts(std::size_t row, bool with_unknowns) const {
  Facts result;
  const auto add = [&](const Fact& fact) {
    if (is_known(fact.value) || (with_unknowns && !fact.name.arguments.empty())) result.push_back(fact);
  };
  for (const CellCode code : codes_of(row)) {
    add(cells[code].fact);
    std::ranges::for_each(cells[code].more, add);
  }
  return result;
}

std::string Sheet::problem(std::size_t row) const {
  std::string text = rows[row].problem;
  for (const CellCode code : codes_of(row)) {
    if (text.empty()) text = cells[code].problem;
  }
  return text.empty() ? text : fmt::format("line {}: {}", rows[row].line, text);
}

SheetReader::SheetReader(const KnowledgeBase& kb, const Layout& layout)
    : reader_(kb, {Origin::Kind::Table, layout.decimals, layout.delimiter, {}, layout.dates}),
      layout_(&layout) {
  sheet_.rows.resize(Lanes::kCount);
  for (const Column& column : layout.columns) is_input_.push_back(column.role == Column::Role::Input ? 1 : 0);
  forget_cells();
}

// Keeps memory constant when a column has ever new values.
void SheetReader::forget_cells() {
  slots_.assign(layout_->columns.size() * kSlotsPerColumn, {});
  known_.clear();
  json_columns_.clear();
  known_bytes_ = 0;
  sheet_.cells.clear();
  ++sheet_.generation;
}

void SheetReader::start(const RowBlock& block) {
  text_ = block.rows();
  line_ = block.first_line;
}

bool SheetReader::next() {
  if (known_bytes_ > kMostKnownBytes) forget_cells();
  sheet_.size = 0;
  while (!text_.empty() && sheet_.size < Lanes::kCount) {
    Sheet::Row& row = sheet_.rows[sheet_.size];
    row.first_code = row.end_code = sheet_.size == 0 ? 0 : sheet_.rows[sheet_.size - 1].end_code;
    row.line = line_++;
    row.copied.clear();
    row.problem.clear();
    if (layout_->is_json() ? read_json_row(row) : read_row(row)) ++sheet_.size;
  }
  return sheet_.size != 0;
}

bool SheetReader::read_row(Sheet::Row& row) {
  const std::size_t columns = is_input_.size();
  if (sheet_.codes.size() < row.first_code + columns) sheet_.codes.resize(2 * (row.first_code + columns));
  const std::uint64_t delimiters = in_every_byte(layout_->delimiter);
  const char* const begin = text_.data();
  const char* at = begin;
  CellCode* out = &sheet_.codes[row.first_code];
  std::size_t column = 0;
  for (bool last = false; !last; ++column) {
    Slot* slot = nullptr;
    std::uint64_t bytes = 0;
    std::size_t length = 0;
    if (column < columns && is_input_[column] != 0) {
      const std::uint64_t word = word_at(at);
      const std::uint64_t ends = zero_bytes(word ^ delimiters) | zero_bytes(word ^ in_every_byte('\n'));
      length = static_cast<std::size_t>(std::countr_zero(ends)) / 8;
      bytes = word & ((ends ^ (ends - 1)) >> 8U);
      if (ends != 0) slot = &slots_[column * kSlotsPerColumn + (bytes * 0x9E3779B97F4A7C15U >> 59U)];
      if (slot != nullptr && slot->bytes == bytes) {
        *out++ = slot->code;
        last = at[length] == '\n';
        at += length + 1;
        continue;
      }
    }
    std::string_view rest(at, text_.end());
    std::string_view cell;
    last = take_cell(rest, layout_->delimiter, cell, storage_);
    line_ += count_lines(cell);
    if (column >= columns) {
      if (!trimmed(cell).empty())
        row.problem = fmt::format(
            "the row has more cells than the header's {}; put quotes around a cell that holds the delimiter",
            columns);
    } else if (is_input_[column] != 0) {
      *out++ = code_of(column, cell);
      const bool unquoted = cell.data() == at;
      const bool plainly_quoted =
          rest.data() == at + length + 1 && length >= 2 && at[length - 1] == '"' && cell.size() + 2 == length;
      if (slot != nullptr && (unquoted || plainly_quoted)) *slot = {bytes, out[-1]};
    } else if (layout_->columns[column].role == Column::Role::Copied) {
      row.copied.push_back({Json::Kind::String, layout_->columns[column].header, std::string(cell)});
    }
    at = rest.data();
  }
  row.end_code = static_cast<std::uint32_t>(out - sheet_.codes.data());
  text_ = {at, text_.end()};
  if (column < columns)
    row.problem = fmt::format("the row has {}, and the header has {}", counted(column, "cell"), columns);
  row.text = {begin, at};
  return !is_blank(row, row.text);
}

// Bare delimiters are a spreadsheet's empty row. With no id column, they could as well be a case of unknowns.
bool SheetReader::is_blank(const Sheet::Row& row, std::string_view text) const {
  if (text.find_first_not_of(" \n") == std::string_view::npos) return true;
  const auto is_filler = [&](char c) { return c == layout_->delimiter || c == ' ' || c == '\n' || c == '"'; };
  return (!row.copied.empty() || !row.problem.empty()) && std::ranges::all_of(text, is_filler);
}

bool SheetReader::read_json_row(Sheet::Row& row) {
  const std::string_view item = text_.substr(0, text_.find(layout_->delimiter == kItemEnd ? kItemEnd : '\n'));
  text_.remove_prefix(item.size() + 1);
  const std::string_view line = trimmed(item);
  if (layout_->delimiter == kItemEnd) {
    line_ = row.line + count_lines(item);
    row.line += count_lines({item.begin(), line.begin()});
  }
  if (line.empty()) return false;
  row.text = line;
  Json object;
  try {
    object = JsonText{layout_->file, line, row.line}.parse();
    if (!object.is(Json::Kind::Object)) row.problem = "a row must be a JSON object";
  } catch (const InputError& error) {
    row.problem = error.diagnostics().front().message + "; " + error.diagnostics().front().hint;
  }
  if (!row.problem.empty()) return true;
  sheet_.codes.resize(row.first_code);
  for (Json& member : object.items) {
    auto known = json_columns_.find(member.key);
    if (known == json_columns_.end()) {
      known = json_columns_.emplace(member.key, layout_->reader.column(member.key)).first;
      known_bytes_ += kBytesPerCell + member.key.size();
    }
    const Column& column = known->second;
    if (column.role == Column::Role::Concluded)
      row.problem = "`" + member.key + "` is concluded by the base; leave it out with --ignore";
    if (column.role == Column::Role::Input || column.role == Column::Role::Nested)
      sheet_.codes.push_back(code_of(column, member));
    if (column.role == Column::Role::Copied) row.copied.push_back(std::move(member));
  }
  row.end_code = size32(sheet_.codes);
  return true;
}

template <class Read>
CellCode SheetReader::remembered(const Column& column, Read read) {
  const auto [known, is_new] = known_.try_emplace(key_, size32(sheet_.cells));
  if (!is_new) return known->second;
  known_bytes_ += kBytesPerCell + 2 * key_.size();
  try {
    Facts facts;
    read(facts);
    known_bytes_ += kBytesPerCell * (facts.size() / 2);
    Cell& cell =
        sheet_.cells.emplace_back(Cell{facts.empty() ? Fact{column.name} : std::move(facts.front())});
    if (!facts.empty())
      cell.more.assign(std::make_move_iterator(facts.begin() + 1), std::make_move_iterator(facts.end()));
  } catch (const Fault& fault) {
    const std::string name =
        "`" + (column.name.word.empty() || column.name.is_whole_list() ? column.header : column.name.text()) +
        "`";
    sheet_.cells.push_back({{column.name},
                            (fault.message.find(name) != std::string::npos ? "" : "for " + name + ", ") +
                                fault.message + "; " + fault.hint});
  }
  return known->second;
}

CellCode SheetReader::code_of(std::size_t column, std::string_view text) {
  const Name& name = layout_->columns[column].name;
  key_.assign(std::to_string(column)).append(1, ':').append(text);
  return remembered(layout_->columns[column], [&](Facts& out) { reader_.add_typed(name, text, out); });
}

CellCode SheetReader::code_of(const Column& column, const Json& member) {
  key_.clear();
  append_key(member, key_);
  return remembered(column, [&](Facts& out) {
    column.role == Column::Role::Nested ? reader_.add_member(member, out)
                                        : reader_.add_valued(column.name, member, out);
  });
}

}  // namespace hornbook
