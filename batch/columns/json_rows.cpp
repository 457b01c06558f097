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

JsonRows::JsonRows(const KnowledgeBase& kb, const Layout& layout, const Fields& fields, RowGroup& group)
    : kb_(&kb), layout_(&layout), fields_(&fields), group_(&group), keys_(kb, layout, fields) {}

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
  while (!unread_.text.empty() && !group_->is_full()) {
    if (const CaseRow row = unread_.take_json(layout_->delimiter); !row.text.empty()) add_row(row);
  }
}

void JsonRows::add_row(const CaseRow& row) {
  at_ = row.text.data();
  end_ = at_ + row.text.size();
  depth_ = 0;
  names_.clear();
  unnamed_ = 0;
  first_member_ = group_->members.size();
  last_key_ = nullptr;
  references_.clear();
  const bool is_read = read_object(keys_.row()) && at_ == end_ && put_references();
  if (!is_read) group_->refused.set(group_->size());
  group_->add_row(row.text, row.line, is_read ? nullptr : last_key_);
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
    last_key_ = &key.text;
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
  if (role == Field && fields_->all[key.field].owners) return token.json == "null";
  if (role == Field && key.depth == 0) return put(key.field, 0, token);
  if (role == Field) {
    details_.push_back({key.field, key.depth == 1 ? 0 : inner_place_, token});
    is_confusable_ = {is_confusable_[0] || key.confuses[0], is_confusable_[1] || key.confuses[1]};
  }
  if (role == Field || role == Refused) return role == Field;
  if (role == Copied) return !(key.has_members && token.json.starts_with('[')) && copy(key, token);
  if (role == MemberName) return !std::exchange(name_, token);
  if (role == Nesting && !key.takes_scalars) return token.json == "null";
  return token.kind == Token::Kind::Text || is_plain_literal(token.json) || parsed(token);
}

bool JsonRows::read_members(JsonKey& items) {
  if (items.depth == 1) {
    std::uint8_t& state = group_->columns[items.field].cells(0).states[group_->size()];
    if (std::exchange(state, CellValue::Known) != CellValue::Unknown) return false;
  } else {
    inner_lists_.push_back(items.field);
  }
  take('[');
  for (std::size_t place = 1; !take(']'); ++place) {
    if ((place != 1 && !take(',')) ||
        !(items.depth == 1 ? read_member(items, place) : read_inner_member(items, place)))
      return false;
  }
  return true;
}

bool JsonRows::read_item(JsonKey& items, const RowGroup::MemberName*& name) {
  const std::optional<Token> outer = std::exchange(name_, std::nullopt);
  if (peek() != '{') name_ = take_token();
  if (!name_ && !read_object(items)) return false;
  if (name_) name = &name_in(*name_);
  name_ = outer;
  return name == nullptr || (fields_->may_rename && !name->key.empty());
}

bool JsonRows::read_member(JsonKey& items, std::size_t place) {
  details_.clear();
  inner_members_.clear();
  inner_lists_.clear();
  is_confusable_ = items.confuses;
  const RowGroup::MemberName* name = nullptr;
  if (!read_item(items, name)) return false;
  const std::size_t row = group_->size();
  const std::size_t slot = slot_for(place, name);
  if (slot > kMostMembers || !group_->add_member(items.field, slot, place, row)) return false;
  group_->members.push_back({items.field, slot, place, name, is_confusable_[0]});
  for (const std::size_t list : inner_lists_) {
    if (std::exchange(group_->columns[list].cells(slot).states[row], CellValue::Known) != CellValue::Unknown)
      return false;
  }
  for (RowGroup::Member inner : inner_members_) {
    const auto is_namesake = [&](const RowGroup::Member& other) {
      return inner.name != nullptr && other.name != nullptr && other.name->key == inner.name->key;
    };
    inner.slot = inner_slot(slot, inner.slot);
    if (std::ranges::any_of(std::span(group_->members).subspan(first_member_), is_namesake) ||
        !group_->add_member(inner.list, inner.slot, inner.place, row))
      return false;
    group_->members.push_back(inner);
  }
  return std::ranges::all_of(details_, [&](const Cell& cell) {
    return put(cell.field, cell.slot == 0 ? slot : inner_slot(slot, cell.slot), cell.token);
  });
}

bool JsonRows::read_inner_member(JsonKey& items, std::size_t place) {
  inner_place_ = fields_->may_rename ? inner_members_.size() + 1 : place;
  is_confusable_ = {is_confusable_[0] || items.confuses[0], items.confuses[1]};
  const RowGroup::MemberName* name = nullptr;
  if (inner_place_ > kMostInnerMembers || !read_item(items, name)) return false;
  inner_members_.push_back({items.field, inner_place_, place, name, is_confusable_[1]});
  return true;
}

// 0 where it can have none. A member with no name is called by its place, which another's name could repeat.
std::size_t JsonRows::slot_for(std::size_t place, const RowGroup::MemberName* name) {
  if (name == nullptr) {
    ++unnamed_;
    return !names_.empty() ? 0 : (fields_->may_rename ? unnamed_ : place);
  }
  if (unnamed_ != 0) return 0;
  const auto known =
      std::ranges::find_if(names_, [&](const std::string* other) { return *other == name->key; });
  if (known != names_.end()) return static_cast<std::size_t>(known - names_.begin()) + 1;
  names_.push_back(&name->key);
  return names_.size();
}

// Its key is empty if it is no good, or if the base knows it.
const RowGroup::MemberName& JsonRows::name_in(const Token& token) {
  return name_keys_.get(token.json, [&]() -> RowGroup::MemberName {
    const std::optional<Json> json = token.kind == Token::Kind::Text
                                         ? Json{Json::Kind::String, {}, std::string(token.text())}
                                         : parsed(token);
    if (!json || (!json->is(Json::Kind::String) && !json->is(Json::Kind::Number)) || json->text == kAnything)
      return {};
    try {
      const Origin origin = origin_of(*layout_);
      std::string name = ValueReader(*kb_, origin).argument(json->text).value_or("");
      const auto is_its_value = [&](const Field& field) {
        return field.may_name_member && field.codes.contains(kb_->value_key(name));
      };
      if (printable(name) != name || kb_->constant_ids.id_of(name) != kNone ||
          std::ranges::any_of(fields_->all, is_its_value))
        return {};
      return {kb_->names.key(name), std::move(name)};
    } catch (const Fault&) {
      return {};
    }
  });
}

bool JsonRows::put(std::size_t field, std::size_t slot, const Token& token) {
  InputColumn& column = group_->columns[field];
  InputColumn::Cells& cells = column.cells(slot);
  const std::size_t row = group_->size();
  if (cells.states[row] != CellValue::Unknown) return false;
  token.kind == Token::Kind::Text ? column.read(cells, row, token.text())
                                  : column.read_json(cells, row, token.json);
  if (column.field().may_name_member && cells.states[row] == CellValue::Known)
    references_.push_back({field, slot, token});
  return true;
}

// A word that is the name of a member takes the code of that member's slot.
bool JsonRows::put_references() {
  for (const Cell& cell : references_) {
    const RowGroup::MemberName& word = name_in(cell.token);
    std::int64_t& code = group_->columns[cell.field].cells(cell.slot).numbers[0].lanes[group_->size()];
    const bool is_number = is_digit(cell.token.json[cell.token.kind == Token::Kind::Text ? 1 : 0]);
    if (word.key.empty() ? code == Field::kOtherValue || is_number
                         : is_number && word.text != (cell.token.kind == Token::Kind::Text ? cell.token.text()
                                                                                           : cell.token.json))
      return false;
    std::size_t found = 0;
    for (const RowGroup::Member& member : std::span(group_->members).subspan(first_member_)) {
      if (member.is_confusable && member.name == nullptr && code == Field::kOtherValue) return false;
      if (word.key != (member.name != nullptr ? member.name->key : std::to_string(member.place))) continue;
      if (found != 0 && found != member.slot) return false;
      found = member.slot;
    }
    if (found != 0) code = fields_->member_codes[found];
  }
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
  RowGroup::Copied cell{&key.text, token.json, token.kind != Token::Kind::Text};
  if (token.kind == Token::Kind::Text) {
    cell.text = token.text();
  } else if (!is_plain_literal(token.json)) {
    const std::optional<Json> json = parsed(token);
    if (!json) return false;
    cell.is_json = !json->is(Json::Kind::String);
    cell.text = group_->keep(cell.is_json ? json_text(*json) : json->text);
  }
  group_->copied.push_back(cell);
  return true;
}

}  // namespace hornbook
