#include "batch/columns/json_keys.hpp"

#include "batch/row_reader.hpp"

namespace hornbook {
namespace {

using Role = JsonKey::Role;

constexpr std::size_t kFactsOfOneMember = 2;  // The list is given, and has this member.

}  // namespace

JsonKeys::JsonKeys(const KnowledgeBase& kb, const Layout& layout, const Fields& fields)
    : kb_(&kb), layout_(&layout), fields_(&fields), reader_(kb, origin_of(layout)) {}

void JsonKeys::forget_if_many() {
  constexpr std::size_t kMostBytes = std::size_t{4} << 20U;
  if (bytes_ <= kMostBytes) return;
  row_ = {};
  bytes_ = 0;
}

// Of a row that has nothing but this value at this key.
Facts JsonKeys::facts_in(const JsonKey& key, Json value) const {
  value.key = key.text;
  if (key.parent == &row_) {
    Facts facts;
    add_json_cell(reader_, layout_->reader.column(key.text), value, facts);
    return facts;
  }
  const bool is_item = key.parent->items.get() == &key;
  return facts_in(*key.parent,
                  {is_item ? Json::Kind::Array : Json::Kind::Object, {}, {}, {std::move(value)}});
}

bool JsonKeys::takes_scalars(const JsonKey& key) const {
  try {
    facts_in(key, {Json::Kind::True});
    return true;
  } catch (const Fault&) {
    return false;
  }
}

// `facts` are those of a row with nothing else, so each of its members is the first.
std::optional<std::size_t> JsonKeys::field_for(JsonKey& key, const Facts& facts, Name name) const {
  if (key.depth > key.confuses.size()) return std::nullopt;
  for (std::size_t level = 0; level < key.depth; ++level)
    key.confuses.at(level) = facts[level * kFactsOfOneMember + 1].name.arguments.back() != "1";
  if (key.depth != 0 && !fields_->may_rename && (key.confuses[0] || key.confuses[1])) return std::nullopt;
  for (std::string& argument : name.arguments) {
    if (key.depth != 0 && argument != kAnything) argument = "1";
  }
  return fields_->find(name);
}

void JsonKeys::judge(JsonKey& key) const {
  key.text = JsonText{{}, key.written}.parse().text;
  if (key.parent == &row_) {
    const Column column = layout_->json_column(key.text);
    const Column::Role role = column.role;
    key.has_members = column.has_members;
    if (role == Column::Role::Copied) key.role = Role::Copied;
    if (role == Column::Role::Ignored) key.role = Role::Ignored;
    if (role != Column::Role::Input && role != Column::Role::Nested) return;
  } else if (key.text == "name" && key.parent->parent->items.get() == key.parent) {
    if (kb_->find_predicate("name", 1) == kNone) key.role = Role::MemberName;
    return;
  }
  const Facts facts = facts_in(key, {Json::Kind::Null});
  const std::size_t own = facts.size() - key.depth * kFactsOfOneMember;
  if (own == 0) {
    key.role = Role::Nesting;
    key.takes_scalars = key.parent != &row_ && takes_scalars(key);
  }
  const std::optional<std::size_t> field = own == 1 ? field_for(key, facts, facts.back().name) : std::nullopt;
  if (!field) return;
  const Field& found = fields_->all[*field];
  if (found.owners ? key.depth != 1 : (found.kind == Field::Kind::OfMembers) != (key.depth != 0)) return;
  key.role = Role::Field;
  key.field = *field;
}

JsonKey& JsonKeys::inside(JsonKey& parent, std::string_view written) {
  if (const auto known = parent.inner.find(written); known != parent.inner.end()) return known->second;
  bytes_ += sizeof(JsonKey) + 3 * written.size();
  JsonKey& key = parent.inner[std::string(written)];
  key = {.written = std::string(written), .parent = &parent, .depth = parent.depth, .role = Role::Refused};
  try {
    judge(key);
  } catch (const Fault&) {       // NOLINT(*-empty-catch): it stays refused
  } catch (const InputError&) {  // NOLINT(*-empty-catch)
  }
  return key;
}

JsonKey& JsonKeys::items_of(JsonKey& key) {
  if (key.items) return *key.items;
  key.items =
      std::make_unique<JsonKey>(JsonKey{.parent = &key, .depth = key.depth + 1, .role = Role::Refused});
  try {
    const Facts facts = facts_in(*key.items, {Json::Kind::Object});
    const std::size_t outer = key.depth * kFactsOfOneMember;
    if (facts.size() == outer) key.items->role = Role::Ignored;
    const std::optional<std::size_t> list = facts.size() == outer + kFactsOfOneMember
                                                ? field_for(*key.items, facts, facts[outer].name)
                                                : std::nullopt;
    if (list && fields_->all[*list].is_open_list() &&
        fields_->all[*list].name.arguments.size() == key.items->depth)
      std::tie(key.items->role, key.items->field) = std::pair(Role::Field, *list);
  } catch (const Fault&) {  // NOLINT(*-empty-catch): it stays refused
  }
  return *key.items;
}

}  // namespace hornbook
