// Lists, as cells and as members of JSON.
#include <algorithm>

#include "io/facts/fact_reader.hpp"
#include "io/facts/nested.hpp"
#include "kb/misfit.hpp"
#include "support/text.hpp"

namespace hornbook {

std::vector<std::string_view> split_list(std::string_view text) {
  const char mark = text.find(';') != std::string_view::npos ? ';' : ',';
  std::vector<std::string_view> members;
  while (!text.empty()) {
    const std::string_view member = text.substr(0, text.find(mark));
    text.remove_prefix(std::min(member.size() + 1, text.size()));
    if (!trimmed(member).empty()) members.push_back(trimmed(member));
  }
  return members;
}

bool FactReader::is_list(const Name& name) const {
  return name.is_whole_list() && kb_->list_of(name) != nullptr;
}

void FactReader::check_list_fact(Fact& fact) const {
  if (kb_->list_of(fact.name) == nullptr || fact.name.is_whole_list()) return;
  Value member = fact.name.arguments.back();
  if (const Misfit fault = misfit(*kb_, asking(fact.name.whole_list()), {fact.name.word}, member);
      !fault.message.empty())
    throw Fault::of(fault.code, fault.message, fault.hint);
  fact.name.arguments.back() = std::get<std::string>(std::move(member));
}

void FactReader::add_typed(const Name& name, std::string_view text, Facts& out) const {
  if (is_whole_timeline(name) && add_typed_changes(name, text, out)) return;
  if (!is_list(name)) return out.push_back(typed(name, text));
  text = trimmed(text);
  const std::vector<Value>& choices = asking(name).choices;
  const bool is_choice = std::ranges::any_of(
      choices, [&](const Value& each) { return kb_->value_key(each) == kb_->value_key(std::string(text)); });
  if (!is_choice && means_unknown(text)) return out.push_back({name});
  const bool is_empty =
      !is_choice && (is_word(text, "none") || is_word(text, "no") || is_word(text, "nobody") || text == "[]");
  if (!is_choice && (is_word(text, "yes") || text.starts_with('[')) && !is_empty)
    throw Fault{{},
                "`" + name.word + "` cannot be `" + shortened(text, 60) + "`",
                "name its members, as in `ann; bob`, or say none"};
  Json array{Json::Kind::Array};
  for (const std::string_view member : is_choice ? std::vector{text} : split_list(is_empty ? "" : text))
    array.items.push_back({Json::Kind::String, {}, std::string(member)});
  NestedReader(*this, out).add_members(name, array);
}

void FactReader::add_valued(const Name& name, const Json& value, Facts& out) const {
  if (is_whole_timeline(name)) {
    if (value.is(Json::Kind::Object) && value["value"].is(Json::Kind::Missing))
      return add_changes(name, value.items, out);
    if (value.is(Json::Kind::String) && add_typed_changes(name, value.text, out)) return;
  }
  if (is_list(name) && value.is(Json::Kind::Array)) return NestedReader(*this, out).add_members(name, value);
  if (is_list(name) && value.is(Json::Kind::String)) return add_typed(name, value.text, out);
  if (is_list(name) && value.is(Json::Kind::Object))
    throw Fault{{}, "`" + name.word + "` is a list", "give its members as an array, in square brackets"};
  out.push_back(valued(name, value));
}

void FactReader::add_member(const Json& member, Facts& out) const {
  const bool is_plain = kb_->nestings.empty() && kb_->predicates.empty();
  is_plain ? out.push_back(this->member(member)) : NestedReader(*this, out).add(member.key, {}, member);
}

}  // namespace hornbook
