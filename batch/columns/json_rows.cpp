#include "batch/columns/json_rows.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostDepth = 50;  // far below what the parser refuses

bool is_json_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }
bool is_plain_in_text(char c) { return c != '"' && c != '\\' && static_cast<unsigned char>(c) >= ' '; }
bool is_in_literal(char c) { return c > ' ' && c != ',' && c != '}' && c != ']'; }

// The parser would write it back as it is.
bool is_plain_literal(std::string_view json) {
  if (json == "null" || json == "true" || json == "false") return true;
  return Decimal::parse(json, '.') && !is_code(json.substr(json.starts_with('-') ? 1 : 0)) && json != "-0";
}

// Of a text or a container, by its quotes and brackets alone. Null if it does not end, or is very deep.
const char* end_of_value(const char* at, const char* end) {
  std::size_t depth = 0;
  for (bool quoted = false; at < end && depth < kMostDepth;) {
    const char c = *at++;
    if (quoted && c == '\\') ++at;
    if (c == '"') quoted = !quoted;
    if (quoted) continue;
    if (c == '[' || c == '{') ++depth;
    if (c == ']' || c == '}') --depth;
    if (depth == 0) return at;
  }
  return nullptr;
}

}  // namespace

JsonRows::JsonRows(const KnowledgeBase& kb, const Layout& layout, const Fields& fields, Sheet& sheet)
    : kb_(&kb), layout_(&layout), fields_(&fields), sheet_(&sheet), keys_(kb, layout, fields) {}

void JsonRows::forget_if_many() {
  constexpr std::size_t kMostNameBytes = std::size_t{4} << 20U;
  keys_.forget_if_many();
  if (name_bytes_ > kMostNameBytes) {
    name_keys_.clear();
    name_bytes_ = 0;
  }
}

void JsonRows::fill() {
  forget_if_many();
  while (!unread_.text.empty() && !sheet_->is_full()) {
    if (const CaseRow row = unread_.take_json(layout_->delimiter); !row.text.empty()) add_row(row);
  }
}

void JsonRows::add_row(const CaseRow& row) {
  at_ = row.text.data();
  end_ = at_ + row.text.size();
  depth_ = 0;
  names_.clear();
  unnamed_ = 0;
  if (!read_object(keys_.row()) || at_ != end_) sheet_->refused.set(sheet_->size());
  sheet_->add_row(row.text, row.line);
}

char JsonRows::peek() {
  while (at_ < end_ && is_json_space(*at_)) ++at_;
  return at_ < end_ ? *at_ : '\0';
}

bool JsonRows::take(char wanted) {
  if (peek() != wanted) return false;
  ++at_;
  return true;
}

// Every row is followed by a control character, which ends these loops.
JsonRows::Token JsonRows::take_token() {
  const char first = peek();
  const char* const start = at_;
  if (first == '"') {
    const char* close = start + 1;
    while (is_plain_in_text(*close)) ++close;
    if (*close == '"') return {Token::Kind::Text, {start, at_ = close + 1}};
  }
  if (first == '"' || first == '[' || first == '{') {
    const char* const end = end_of_value(start, end_);
    at_ = end == nullptr ? start : end;
    return {Token::Kind::Other, {start, at_}};
  }
  while (is_in_literal(*at_)) ++at_;
  return {Token::Kind::Literal, {start, at_}};
}

bool JsonRows::read_object(JsonKey& parent) {
  if (!take('{') || ++depth_ > kMostDepth) return false;
  for (JsonKey** guess = &parent.first; !take('}');) {
    if ((guess != &parent.first && !take(',')) || peek() != '"') return false;
    if (*guess != nullptr && std::string_view(at_, end_).starts_with((*guess)->written)) {
      at_ += (*guess)->written.size();
    } else {
      *guess = &keys_.inside(parent, take_token().json);
    }
    JsonKey& key = **guess;
    if (!take(':') || !read_value(key)) return false;
    guess = &key.next;
  }
  --depth_;
  return true;
}

bool JsonRows::read_value(JsonKey& key) {
  using enum JsonKey::Role;
  JsonKey::Role role = key.role;
  if (role == Nesting && peek() == '{') return read_object(key);
  const bool has_own_members = role == Field && fields_->all[key.field].is_open_list();
  if (peek() == '[' && (role == Nesting || has_own_members)) {
    JsonKey& items = keys_.items_of(key);
    if (items.role == Field) return read_members(items);
    role = items.role;
  }
  const Token token = take_token();
  if (role == Field && !key.is_in_member) return put(key.field, 0, token);
  if (role == Field) details_.emplace_back(key.field, token);
  if (role == Field || role == Refused) return role == Field;
  if (role == Copied) return !(key.has_members && token.json.starts_with('[')) && copy(key, token);
  if (role == MemberName) return !std::exchange(name_, token);
  if (role == Nesting && !key.takes_scalars) return token.json == "null";
  return token.kind == Token::Kind::Text || is_plain_literal(token.json) || parsed(token);
}

bool JsonRows::read_members(JsonKey& items) {
  InputColumn& list = sheet_->columns[items.field];
  const auto is_new = [&](std::size_t slot) {
    return std::exchange(list.cells(slot).states[sheet_->size()], CellValue::Known) == CellValue::Unknown;
  };
  if (!take('[') || !is_new(0)) return false;
  for (std::size_t place = 1; !take(']'); ++place) {
    if (place != 1 && !take(',')) return false;
    name_.reset();
    details_.clear();
    if (peek() != '{') name_ = take_token();
    if (!name_ && !read_object(items)) return false;
    const std::size_t slot = slot_for(place);
    if (slot == 0 || slot > fields_->most_members || !is_new(slot)) return false;
    sheet_->members = std::max(sheet_->members, slot);
    if (!std::ranges::all_of(details_,
                             [&](const auto& detail) { return put(detail.first, slot, detail.second); }))
      return false;
  }
  return true;
}

// 0 where it can have none. A member with no name is called by its place, which another's name could repeat.
std::size_t JsonRows::slot_for(std::size_t place) {
  if (!name_) {
    ++unnamed_;
    return !names_.empty() ? 0 : (fields_->may_rename ? unnamed_ : place);
  }
  const std::string* const key = &key_of_name(*name_);
  if (unnamed_ != 0 || key->empty() || !fields_->may_rename) return 0;
  const auto known = std::ranges::find_if(names_, [&](const std::string* other) { return *other == *key; });
  if (known != names_.end()) return static_cast<std::size_t>(known - names_.begin()) + 1;
  names_.push_back(key);
  return names_.size();
}

// Equal for all spellings of one name. Empty for one that is no good, or that the base knows.
const std::string& JsonRows::key_of_name(const Token& token) {
  return name_keys_.get(token.json, [&]() -> std::string {
    const std::optional<Json> json = token.kind == Token::Kind::Text
                                         ? Json{Json::Kind::String, {}, std::string(token.text())}
                                         : parsed(token);
    if (!json || (!json->is(Json::Kind::String) && !json->is(Json::Kind::Number)) || json->text == kAnything)
      return {};
    try {
      const Origin origin = origin_of(*layout_);
      const std::string name = ValueReader(*kb_, origin).argument(json->text).value_or("");
      return printable(name) != name || kb_->constant_ids.id_of(name) != kNone ? "" : kb_->names.key(name);
    } catch (const Fault&) {
      return {};
    }
  });
}

bool JsonRows::put(std::size_t field, std::size_t slot, const Token& token) {
  InputColumn& column = sheet_->columns[field];
  InputColumn::Cells& cells = column.cells(slot);
  const std::size_t row = sheet_->size();
  if (cells.states[row] != CellValue::Unknown) return false;
  token.kind == Token::Kind::Text ? column.read(cells, row, token.text())
                                  : column.read_json(cells, row, token.json);
  return true;
}

std::optional<Json> JsonRows::parsed(const Token& token) {
  try {
    return JsonText{{}, token.json}.parse();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool JsonRows::copy(const JsonKey& key, const Token& token) {
  Sheet::Copied cell{&key.text, token.json, token.kind != Token::Kind::Text};
  if (token.kind == Token::Kind::Text) {
    cell.text = token.text();
  } else if (!is_plain_literal(token.json)) {
    const std::optional<Json> json = parsed(token);
    if (!json) return false;
    cell.is_json = !json->is(Json::Kind::String);
    cell.text = sheet_->keep(cell.is_json ? json_text(*json) : json->text);
  }
  sheet_->copied.push_back(cell);
  return true;
}

}  // namespace hornbook
