// Facts and names in the form that our own output has: as JSON, and without the rule language's quotes.
#include <algorithm>
#include "io/facts/fact_reader.hpp"
#include "io/facts/nested.hpp"
#include "support/limits.hpp"
#include "support/platform/input_file.hpp"
#include "support/text.hpp"

namespace hornbook {

// `x = v` exactly as output writes it, whatever the name and the value hold.
std::optional<Fact> FactReader::listed_value(std::string_view key) const {
  constexpr std::string_view kSign = " = ";
  constexpr int kMostSigns = 20;  // Each is a lookup of the whole text.
  std::size_t sign = key.find(kSign);
  for (int tried = 0; sign != std::string_view::npos && tried < kMostSigns;
       ++tried, sign = key.find(kSign, sign + 1)) {
    const Atom name = find_bare(key.substr(0, sign));
    if (name == kNone || kb_->atoms[name].type != Type::Choice) continue;
    if (const Atom value = kb_->find_value(name, std::string(key.substr(sign + kSign.size())));
        value != kNone)
      return Fact{kb_->name(name), kb_->value(value)};
  }
  return std::nullopt;
}

Atom FactReader::find_bare(std::string_view text) const {
  const Atom plain = kb_->find({std::string(text)});
  if (plain != kNone || !text.ends_with(')')) return plain;
  try {
    const Facts facts = read_all(text);
    return facts.size() == 1 ? kb_->find(facts.front().name) : kNone;
  } catch (const InputError&) {
    return kNone;
  }
}

bool FactReader::starts_with_name(std::string_view key) const {
  const std::string word(trimmed(key.substr(0, key.find_first_of("([=!"))));
  return kb_->find({word}) != kNone || std::ranges::any_of(kb_->predicates, [&](const Predicate& each) {
           return kb_->names.key(each.word) == kb_->names.key(word);
         });
}

// Output shows names without their quotes, so they must be taken back that way too.
Fact FactReader::read_key(std::string_view key, bool is_given) const {
  for (const std::string_view text : {key, trimmed(key)}) {
    if (const Atom atom = kb_->find({std::string(text)}); atom != kNone)
      return {kb_->name(atom), kb_->atoms[atom].is_attribute() ? Value() : Value(true)};
  }
  if (std::optional<Fact> known = listed_value(key)) return *std::move(known);
  if (key.find('\0') != std::string_view::npos)
    return {name(Name{std::string(key)})};  // It would pass for UTF-16.
  key = trimmed(key);
  try {
    if (const Facts facts = read_all(key, is_given); facts.size() == 1) return facts.front();
  } catch (const InputError& error) {
    if (const auto sign = key.find(" = "); sign != std::string_view::npos) {
      const Fact left = read_key(key.substr(0, sign));
      if (!is_known(left.value)) return typed(left.name, key.substr(sign + 3));
    }
    if (key.starts_with("not ")) return negation_of(read_key(key.substr(4)));
    const Diagnostic& cause = error.diagnostics().front();
    if (!cause.message.starts_with("expected"))
      throw Fault::of(
          starts_with_name(key) && !cause.message.starts_with(kNoSuchName) ? kBadValue : kUnknownName,
          cause.message, cause.hint);
  }
  return {name(Name{std::string(key)})};
}

Target FactReader::target(const std::string& source, std::string_view text) const {
  // A quoted name may look like one with arguments, and goes first.
  if (std::optional<Name> name = plain_name(text); name && kb_->names.atom_of(text) == kNone)
    return {*std::move(name)};
  try {
    const Fact written = fact(read_key(text));
    if (const auto* truth = std::get_if<bool>(&written.value)) return {written.name, {}, *truth};
    return {written.name, written.value, !written.excludes};
  } catch (const Fault& fault) {
    throw InputError(place_in(source, text, 0, text.size()), fault.message, fault.hint);
  }
}

Fact FactReader::member(const Json& member) const { return with_value(read_key(member.key, true), member); }

Fact FactReader::valued(Name name, const Json& value) const { return with_value({std::move(name)}, value); }

Fact FactReader::with_value(Fact written, const Json& member) const {
  const Json& value = member.is(Json::Kind::Object) ? member["value"] : member;
  if (value.is(Json::Kind::Missing) || value.is(Json::Kind::Array) || value.is(Json::Kind::Object)) {
    throw Fault{{},
                "`" + member.key + "` has no plain value",
                "give true, false, null, a number, a text, or {\"value\": …, \"certainty\": …}"};
  }
  const bool truth = value.is(Json::Kind::True);
  const bool is_truth = truth || value.is(Json::Kind::False);
  if (value.is(Json::Kind::Null)) {
    written = {written.name};
  } else if (is_known(written.value) && is_truth) {
    if (!truth) written = negation_of(written);
  } else if (is_known(written.value) && written.value != Value(true)) {
    throw Fault{{}, "`" + member.key + "` is a whole fact", "give it as true or false"};
  } else if (is_truth && type_of(written.name) != Type::Choice) {
    written.value = truth;
  } else if (value.is(Json::Kind::Number) && type_of(written.name) == Type::Number) {
    const std::optional<Number> number = Number::parse(value.text, Number::kWrittenDigits);
    if (!number || number->is_too_large())
      throw Fault{{}, "the number for `" + written.name.text() + "` has too many digits", "round it"};
    written.value = *number;
  } else {
    written = typed(written.name, is_truth ? (truth ? "true" : "false") : value.text);
    // JSON has a null of its own, so it needs no word for one.
    if (!is_known(written.value) && !trimmed(value.text).empty() &&
        asking(written.name).form == Declaration::Form::Text)
      written.value = std::string(trimmed(value.text));
  }
  if (const Json& certainty = member["certainty"]; !certainty.is(Json::Kind::Missing)) {
    written.certainty = certainty_from(certainty.text);
  }
  refuse_computed(written, member.key);
  return fact(std::move(written));
}

// This spares a key that is to be passed over the search for what may have been meant.
bool FactReader::surely_lacks(const std::string& key, std::size_t owners) const {
  if (!std::ranges::all_of(
          key, [](char c) { return is_digit(c) || c == '_' || (lower(c) >= 'a' && lower(c) <= 'z'); }))
    return false;
  for (std::size_t arity = 1; arity <= owners + 1; ++arity) {
    if (kb_->find_predicate(key, arity) != kNone) return false;
  }
  return (owners != 0 || kb_->find({key}) == kNone) && !kb_->nestings.contains(kb_->names.key(key));
}

Facts FactReader::from_json(const Json& object, JsonFaults& faults) const {
  Facts facts;
  if (!object.is(Json::Kind::Object)) {
    faults.add(object, {{}, "the facts must be a JSON object", "write {\"NAME\": true}"});
    return facts;
  }
  facts.reserve(object.items.size());
  const NestedReader nested(*this, facts, &faults);
  for (const Json& each : object.items) {
    if (!faults.ignores_unknown && kb_->nestings.empty() && kb_->predicates.empty()) {
      faults.at(each, [&] { facts.push_back(member(each)); });
    } else {
      nested.add(each.key, {}, each);
    }
  }
  return facts;
}

Facts FactReader::from_json(const JsonText& source, const Json& object) const {
  JsonFaults faults(source, object, kMaxErrors);
  Facts facts = from_json(object, faults);
  faults.throw_if_any();
  return facts;
}

Facts FactReader::from_file(const std::string& path, const std::string& encoding) const {
  InputFile file(path, {encoding});
  return from_contents(file.name(), file.read_all());
}

Facts FactReader::from_contents(const std::string& file, const TextBuffer& text) const {
  if (!looks_like_json(text)) return from_text(file, text);
  const JsonText source{file, text};
  const Json document = source.parse("steps", [](const Json& /*step*/) {});
  if (document["format"].text.starts_with("hornbook/"))
    return FactReader(*kb_, {Origin::Kind::Stored}).from_json(source, document["facts"]);
  const bool wrapped =
      document["facts"].is(Json::Kind::Object) && document["facts"]["value"].is(Json::Kind::Missing);
  return from_json(source, wrapped ? document["facts"] : document);
}

}  // namespace hornbook
