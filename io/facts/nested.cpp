#include "io/facts/nested.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "kb/lists.hpp"
#include "support/text.hpp"

namespace hornbook {

Name NestedReader::name_for(const std::string& word, Owners items) const {
  Name name{word};
  std::uint32_t id = items.empty() ? kNone : kb_->find_predicate(word, items.size());
  if (id == kNone) id = reader_->timeline_without_day(word, items.size());
  for (Item* item : items) {
    if (id != kNone && item->is_numbered &&
        kb_->predicates[id].numbered_by.at(name.arguments.size()) != item->relation)
      item->is_confusable = true;
    name.arguments.push_back(item->name);
  }
  return name;
}

void NestedReader::add(const std::string& key, Owners owners, const Json& value) const {
  if (faults_ != nullptr && faults_->ignores_unknown && reader_->surely_lacks(key, owners.size()))
    return void(faults_->passes_over(value));
  at(value, [&] { add_keyed(key, owners, value); });
}

void NestedReader::add_keyed(const std::string& key, Owners owners, const Json& value) const {
  const std::size_t more = value.is(Json::Kind::Array) ? 1 : 0;
  const auto fits = [&](Owners some) {
    if (more == 0 && reader_->timeline_without_day(key, some.size()) != kNone) return true;
    return some.size() + more == 0 ? kb_->find({key}) != kNone
                                   : kb_->find_predicate(key, some.size() + more) != kNone;
  };
  Owners nearest = owners;
  while (nearest.size() > 1 && !fits(nearest)) nearest = nearest.subspan(1);
  const bool has_name = fits(nearest);
  if (has_name && value.is(Json::Kind::Array)) return add_items(key, nearest, value);

  const auto is_of_a_value = [](const Json& each) { return each.key == "value" || each.key == "certainty"; };
  const bool may_nest = value.is(Json::Kind::Object)
                            ? !has_name || !std::ranges::all_of(value.items, is_of_a_value)
                            : value.is(Json::Kind::Null) && !has_name;
  if (may_nest && kb_->nestings.contains(kb_->names.key(key))) {
    for (const Json& inner : value.items) add(key + "." + inner.key, owners, inner);
  } else if (has_name) {
    reader_->add_valued(reader_->name(name_for(key, nearest)), value, *out_);
  } else {
    add_unmatched(key, owners, value);
  }
}

// The base has no name with that word and as many arguments.
void NestedReader::add_unmatched(const std::string& key, Owners owners, const Json& value) const {
  const bool is_outermost = owners.empty() && key == value.key;
  if (const Name whole = is_outermost && !kb_->lists.empty() ? Name{key, {std::string(kAnything)}} : Name();
      reader_->is_list(whole))
    return reader_->add_valued(reader_->name(whole), value, *out_);
  bool wants_array = false;
  for (std::size_t arity = owners.empty() ? 1 : 2; arity <= owners.size() + 1; ++arity) {
    const std::uint32_t id = kb_->find_predicate(key, arity);
    wants_array = wants_array || (id != kNone && kb_->predicates[id].type == Type::YesNo);
  }
  if (wants_array && value.is(Json::Kind::Null)) return;
  if (wants_array) throw Fault{{}, "`" + key + "` has members", "give them as an array, in square brackets"};
  if (kb_->nestings.contains(kb_->names.key(key)))
    throw Fault{{}, "`" + key + "` holds other names", "give those as an object, in curly brackets"};
  if (is_outermost) {
    const Name whole =
        kb_->lists.empty() && kb_->timelines.empty() ? Name() : reader_->read_key(key, true).name;
    return reader_->is_list(whole) || reader_->is_whole_timeline(whole)
               ? reader_->add_valued(whole, value, *out_)
               : out_->push_back(reader_->member(value));
  }
  if (const std::uint32_t id = kb_->find_predicate(key, 1);
      value.is(Json::Kind::Array) && !owners.empty() && id != kNone) {
    if (kb_->predicates[id].type != Type::YesNo)
      throw Fault{{}, "`" + key + "` has one value, so it cannot be an array", "give that value"};
    throw Fault{{},
                "`" + key + "` stands inside an item of another list, so it needs two arguments",
                "write `" + key + "(?outer, ?inner)` in the rules, or move the array to the top"};
  }
  reader_->origin_.pass_over
      ? reader_->origin_.pass_over(key)
      : void(reader_->name(name_for(key, owners.last(std::min<std::size_t>(owners.size(), 1)))));
}

std::optional<std::string> NestedReader::own_name(const Json& item, std::size_t place) const {
  const Json& called = item.is(Json::Kind::Object) ? item["name"] : item;
  if (item.is(Json::Kind::Object) &&
      (called.kind <= Json::Kind::Null || (called.is(Json::Kind::String) && trimmed(called.text).empty())))
    return std::nullopt;
  const bool is_text = called.is(Json::Kind::String) || called.is(Json::Kind::Number);
  std::optional<std::string> name = is_text && called.text != kAnything
                                        ? ValueReader(*kb_, reader_->origin_).argument(called.text)
                                        : std::nullopt;
  if (!name)
    throw Fault{{},
                fmt::format("member {} of the list has no name that can be used", place),
                "give a word, a number, or an object"};
  return name;
}

// It stops as soon as the item or an owner turns out to need another name.
void NestedReader::add_item(Item& item, Owners owners, const Json& json) const {
  std::vector<Item*> all(owners.begin(), owners.end());
  all.push_back(&item);
  const Name member = reader_->name_from_program(name_for(kb_->predicates[item.relation].word, all));
  item.name = out_->emplace_back(reader_->fact({member, true})).name.arguments.back();
  for (const Json& inner : json.items) {
    if (std::ranges::any_of(all, &Item::is_confusable)) return;
    if (inner.key != "name" || kb_->find_predicate("name", 1) != kNone) add(inner.key, all, inner);
  }
}

void NestedReader::add_members(const Name& list, const Json& array) const {
  std::deque<Item> items;
  std::vector<Item*> owners;
  for (const std::string& owner : std::span(list.arguments).first(list.arguments.size() - 1))
    owners.push_back(&items.emplace_back(Item{owner}));
  add_items(list.word, owners, array);
}

void NestedReader::add_items(const std::string& relation, Owners owners, const Json& array) const {
  const std::uint32_t id = kb_->find_predicate(relation, owners.size() + 1);
  const Predicate& predicate = kb_->predicates[id];
  if (predicate.type != Type::YesNo)
    throw Fault{
        {}, "`" + relation + "` has values, so it cannot be an array", "give each value with its name"};
  Name whole{predicate.word};
  for (const Item* owner : owners) whole.arguments.push_back(owner->name);
  whole.arguments.emplace_back(kAnything);
  if (predicate.list != kNone) out_->push_back({reader_->name(whole), false});
  // A list of choices has no members but those, so a number must stay what it is.
  const bool has_free_names = predicate.list == kNone || kb_->list_choices(predicate).empty();
  std::set<std::string> seen;
  const auto add_next = [&](const Json& json) {
    const std::size_t place = seen.size() + 1;
    const std::optional<std::string> called = own_name(json, place);
    Item item{called.value_or(std::to_string(place)), id, !called && has_free_names};
    const bool is_taken = seen.contains(kb_->names.key(item.name));
    // A bare word is the thing itself, and so is one that the rules know.
    const bool is_fixed = !json.is(Json::Kind::Object) || !has_free_names ||
                          (called && kb_->constant_ids.id_of(*called) != kNone);
    const std::size_t start = out_->size();
    if (!is_taken || is_fixed) add_item(item, owners, json);
    if (std::ranges::any_of(owners, &Item::is_confusable)) return;
    if (item.is_confusable || (is_taken && !is_fixed)) {
      const std::string placed = unnamed_member(whole, place, false);
      item = {called ? fmt::format("{} ({})", *called, placed) : placed, id};
      out_->resize(start);
      add_item(item, owners, json);
    }
    if (!seen.insert(kb_->names.key(item.name)).second)
      throw Fault{{},
                  "`" + relation + "` has two members called `" + shortened(item.name, 60) + "`",
                  "give each a name of its own"};
  };
  for (const Json& json : array.items) {
    if (std::ranges::none_of(owners, &Item::is_confusable)) at(json, [&] { add_next(json); });
  }
}

}  // namespace hornbook
