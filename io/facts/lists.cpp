// Lists as cells and as JSON arrays, and JSON objects that nest.
#include <algorithm>
#include <set>

#include "io/facts/fact_reader.hpp"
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
  return name.is_whole_list() && kb_->find(name) != kNone && kb_->atoms[kb_->find(name)].is_list;
}

void FactReader::check_list_fact(Fact& fact) const {
  const Atom list =
      fact.name.arguments.size() == 1 ? kb_->predicates[kb_->find_predicate(fact.name.word, 1)].list : kNone;
  if (list == kNone || fact.name.is_whole_list()) return;
  Value member = fact.name.arguments[0];
  if (const Misfit fault = misfit(*kb_, kb_->asking(list), {fact.name.word}, member); !fault.message.empty())
    throw Fault{{}, fault.message, fault.hint};
  fact.name.arguments[0] = std::get<std::string>(std::move(member));
}

void FactReader::add_typed(const Name& name, std::string_view text, Facts& out) const {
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
  add_items(name.word, {}, array, out);
}

void FactReader::add_valued(const Name& name, const Json& value, Facts& out) const {
  if (is_list(name) && value.is(Json::Kind::Array)) return add_items(name.word, {}, value, out);
  if (is_list(name) && value.is(Json::Kind::String)) return add_typed(name, value.text, out);
  if (is_list(name) && value.is(Json::Kind::Object))
    throw Fault{{}, "`" + name.word + "` is a list", "give its members as an array, in square brackets"};
  out.push_back(valued(name, value));
}

void FactReader::add_member(const Json& member, Facts& out) const {
  const bool is_plain = kb_->lists.empty() && kb_->nestings.empty() && !member.is(Json::Kind::Array);
  is_plain ? out.push_back(this->member(member)) : add_nested(member.key, {}, member, out);
}

// `owners` are the items of the arrays that it stands in.
void FactReader::add_nested(const std::string& key, const std::vector<std::string>& owners, const Json& value,
                            Facts& out) const {
  const auto fits = [&](std::size_t arity) {
    return arity == 0 ? kb_->find({key}) != kNone : kb_->find_predicate(key, arity) != kNone;
  };
  const std::size_t more = value.is(Json::Kind::Array) ? 1 : 0;
  std::vector<std::string> arguments = owners;
  while (arguments.size() > 1 && !fits(arguments.size() + more)) arguments.erase(arguments.begin());
  const bool has_name = fits(arguments.size() + more);
  if (has_name && value.is(Json::Kind::Array)) return add_items(key, arguments, value, out);

  const auto is_of_a_value = [](const Json& each) { return each.key == "value" || each.key == "certainty"; };
  const bool may_nest = value.is(Json::Kind::Object)
                            ? !has_name || !std::ranges::all_of(value.items, is_of_a_value)
                            : value.is(Json::Kind::Null) && !has_name;
  if (may_nest && kb_->nestings.contains(kb_->names.key(key))) {
    for (const Json& inner : value.items) add_nested(key + "." + inner.key, owners, inner, out);
  } else if (has_name) {
    add_valued(name(Name{key, std::move(arguments)}), value, out);
  } else if (owners.empty() && key == value.key) {
    const Name whole = kb_->lists.empty() ? Name() : read_key(key, true).name;
    is_list(whole) ? add_valued(whole, value, out) : out.push_back(member(value));
  } else if (more != 0 && !owners.empty() && kb_->find_predicate(key, 1) != kNone) {
    throw Fault{{},
                "`" + key + "` stands inside an item of another list, so it needs two arguments",
                "write `" + key + "(?outer, ?inner)` in the rules, or move the array to the top"};
  } else if (origin_.kind != Origin::Kind::Table) {  // A table may hold more than the base asks about.
    name(Name{key, std::move(arguments)});
  }
}

// An item without a name is called by its place.
std::string FactReader::item_name(const Json& item, std::size_t place) const {
  const Json& called = item.is(Json::Kind::Object) ? item["name"] : item;
  if (item.is(Json::Kind::Object) && called.kind <= Json::Kind::Null) return std::to_string(place);
  const bool is_text = called.is(Json::Kind::String) || called.is(Json::Kind::Number);
  std::optional<std::string> name =
      is_text && called.text != kAnything ? ValueReader(*kb_, origin_).argument(called.text) : std::nullopt;
  if (!name)
    throw Fault{{},
                "member " + std::to_string(place) + " of the list has no name that can be used",
                "give a word, a number, or an object"};
  return *std::move(name);
}

void FactReader::add_items(const std::string& relation, const std::vector<std::string>& owners,
                           const Json& array, Facts& out) const {
  const Predicate& predicate = kb_->predicates[kb_->find_predicate(relation, owners.size() + 1)];
  if (predicate.type != Type::YesNo)
    throw Fault{
        {}, "`" + relation + "` has values, so it cannot be an array", "give each value with its name"};
  if (predicate.list != kNone) out.push_back({kb_->name(predicate.list), false});
  std::set<std::string> seen;
  for (const Json& item : array.items) {
    Name member{relation, owners};
    member.arguments.push_back(item_name(item, seen.size() + 1));
    const std::vector<std::string> arguments =
        out.emplace_back(fact({name_from_program(std::move(member)), true})).name.arguments;
    if (!seen.insert(kb_->names.key(arguments.back())).second)
      throw Fault{{},
                  "`" + relation + "` has two members called `" + shortened(arguments.back(), 60) + "`",
                  "give each a name of its own"};
    for (const Json& inner : item.items) {
      if (inner.key != "name" || kb_->find_predicate("name", 1) != kNone)
        add_nested(inner.key, arguments, inner, out);
    }
  }
}

}  // namespace hornbook
