#include "explain/phrases.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "explain/citation.hpp"
#include "explain/figures.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string certainty_figure(const Catalogue& language, double certainty) {
  return figure(language, Number(std::lround(certainty * 100)) / Number(100));
}

// As `spaced`, for a name, which may also be written netIncome.
std::string name_in_words(const std::string& name) {
  const auto is_capital = [&](std::size_t at) { return lower(name[at]) != name[at]; };
  const auto is_small = [&](std::size_t at) { return name[at] >= 'a' && name[at] <= 'z'; };
  std::string words;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const bool starts_word = at > 1 && is_capital(at) && is_small(at + 1) && is_small(at - 1) && is_small(0);
    starts_word ? words.append({' ', lower(name[at])}) : words += name[at];
  }
  return spaced(std::move(words));
}

std::string_view first_word(std::string_view text) { return text.substr(0, text.find_first_of(" ,'")); }

}  // namespace

std::string with_stop(std::string sentence) {
  std::string_view end = trimmed(sentence);
  for (const std::string_view closer : {"”", "“", "»", "\"", "\u00a0"}) {
    if (end.ends_with(closer)) end.remove_suffix(closer.size());
  }
  const auto ends_it = [&](std::string_view mark) { return end.ends_with(mark); };
  if (!end.empty() && std::ranges::none_of(std::array{".", "?", "!", "。"}, ends_it)) sentence += '.';
  return sentence;
}

std::string without_stop(std::string sentence) {
  if (sentence.ends_with('.') || sentence.ends_with('!')) sentence.pop_back();
  return sentence;
}

std::string as_clause(const Catalogue& language, const std::string& sentence) {
  const bool is_one = sentence.find(". ") == std::string::npos && !sentence.ends_with('?');
  return is_one && language.has_word("openers", first_word(sentence)) ? uncapitalised(without_stop(sentence))
                                                                      : "";
}

std::string denial(const Catalogue& language, const std::string& sentence) {
  if (const std::string clause = as_clause(language, sentence); !clause.empty())
    return language.say("denied", {{"sentence", clause}});
  const std::string question =
      sentence.ends_with('?') ? sentence : language.say("asked", {{"sentence", without_stop(sentence)}});
  return language.say("answered", {{"question", question}, {"answer", language["no"]}});
}

std::string spaced(std::string word) {
  std::ranges::replace(word, '_', ' ');
  return trimmed(word).empty() ? "_" : word;
}

std::string quoted(const Catalogue& language, const std::string& text) {
  return language.say("quoted", {{"text", text}});
}

std::string with_certainty(const Catalogue& language, const std::string& claim, double certainty) {
  return language.say("certainty", {{"claim", claim}, {"certainty", certainty_figure(language, certainty)}});
}

// Evidence against a name must not read as if it held.
std::string uncertain_statement(const Phrases& phrases, Atom name, const Value& value, double certainty) {
  const Catalogue& language = phrases.language();
  std::string claim = phrases.statement(name, value);
  if (certainty < 0)
    claim = value == Value(true)
                ? phrases.statement(name, false)
                : phrases.stated(name, language.say("not", {{"value", phrases.value(name, value)}}));
  const double size = std::abs(certainty);
  const char* words =
      size >= 0.9 ? "very_likely" : (size >= 0.7 ? "likely" : (size >= 0.4 ? "possible" : "faint"));
  return with_stop(language.say("certainty.worded", {{"claim", without_stop(claim)},
                                                     {"words", language[std::string("certainty.") + words]},
                                                     {"certainty", certainty_figure(language, size)}}));
}

Prose Phrases::prose(const Wording& written) const {
  Wording wording = written;
  // Inside braces a day stays as the rules have it, since it is an argument there.
  for (auto& [variable, constant] : wording.bindings) {
    if (kb_->has_late_lookups && Date::parse(constant) && wording.text.find('{') == std::string_view::npos)
      constant = member(constant);
  }
  const Wording::Shown shown =
      session_ == nullptr ? Wording::Shown() : [&](const Name& name) { return filling(name); };
  return {wording.filled(shown), wording.marked_up(shown)};
}

std::optional<std::string> Phrases::filling(const Name& name) const {
  const KnowledgeBase& known = session_->kb();
  Atom atom = known.find(name);
  if (atom == kNone && name.arguments.empty()) atom = known.find({name.word, {std::string(kAnything)}});
  if (atom == kNone &&
      (name.arguments.empty() || known.find_predicate(name.word, name.arguments.size()) == kNone))
    return std::nullopt;
  const Phrases bare(known);  // A label that names its own name must not go round for ever.
  if (atom != kNone && known.atoms[atom].is_list && session_->truth(atom) == Truth::True)
    return Phrases(*session_).members(atom);
  const Value held = atom == kNone ? Value() : session_->value(atom);
  if (atom != kNone && session_->has_no_value(atom)) return uncapitalised(language()["none"]);
  if (!is_known(held)) return "…";
  const std::string text = bare.value(atom, held);
  return std::holds_alternative<bool>(held) ? uncapitalised(text) : text;
}

std::string Phrases::sentence(Atom name, const Value& value) const {
  if (const auto* truth = std::get_if<bool>(&value))
    return part(name, *truth ? &Declaration::means : &Declaration::means_else);
  if (!is_known(value)) return "";
  const Wording own = kb_->wording(name, value, &Declaration::means);
  if (!own.empty() && !kb_->atoms[name].input) return filled(own);
  // "You get {benefit} a month" needs no heading before it.
  const Wording general = kb_->wording(name, &Declaration::means);
  bool names_itself = false;
  general.filled([&](const Name& inner) {
    names_itself = names_itself || kb_->find(inner) == name;
    return std::nullopt;
  });
  return names_itself ? filled(general) : "";
}

Prose Phrases::advice(Atom name, const Value& value) const {
  if (!is_known(value)) return {};
  if (value == Value(false)) return prose(kb_->wording(name, &Declaration::advice_else));
  const Wording own = value == Value(true) ? Wording() : kb_->wording(name, value, &Declaration::advice);
  return prose(own.empty() ? kb_->wording(name, &Declaration::advice) : own);
}

Prose Phrases::because(ClauseId clause) const {
  const std::string_view because = kb_->origin(kb_->clauses[clause].rule).because;
  return because.empty() ? Prose() : prose({because, cite(*kb_, clause).bindings});
}

std::size_t Phrases::places_for(Atom name) const {
  const bool is_stated =
      kb_->atoms[name].input || (kb_->atoms[name].method == Method::Stated && !kb_->is_computed(name));
  return is_stated ? kAllPlaces : kUsualPlaces;
}

std::string Phrases::amount(const Value& value, const std::string& unit, std::size_t places) const {
  const auto plural = value == Value(Number(1)) ? kb_->plurals.end() : kb_->plurals.find(unit);
  return figure(language(), value, plural == kb_->plurals.end() ? unit : plural->second, places);
}

std::string Phrases::value(Atom name, const Value& value, std::size_t places) const {
  if (!is_known(value)) return language()["unknown"];
  if (const auto* truth = std::get_if<bool>(&value)) return *truth ? language()["yes"] : language()["no"];
  if (const Wording label = kb_->wording(name, value, &Declaration::means);
      !label.empty() && kb_->atoms[name].input)
    return label.filled();
  if (is_ordered(type_of(value))) return amount(value, kb_->unit(name), std::max(places, places_for(name)));
  const bool is_typed = kb_->asking(name).form == Declaration::Form::Text || kb_->atoms[name].is_list;
  return is_typed && kb_->asking(name).choices.empty() ? value_text(value) : spaced(value_text(value));
}

std::string Phrases::members(Atom list, bool in_sentence) const {
  const Name whole = kb_->name(list);
  std::vector<std::string> names;
  for (const Fact& fact : session_->facts()) {
    if (fact.name.word == whole.word && fact.value == Value(true) && fact.name.whole_list() == whole)
      names.push_back(value(list, fact.name.arguments.back()));
  }
  if (!in_sentence) return names.empty() ? language()["none"] : joined(names, "; ");
  return names.empty() ? uncapitalised(language()["none"]) : language().listed(std::move(names), "and", 40);
}

std::string Phrases::member(const std::string& constant) const {
  const Value value = read_ordered(constant);
  const bool is_digits = std::ranges::all_of(constant, is_digit);  // It may be a year or a code.
  return is_known(value) && !is_digits && !is_code(constant) ? figure(language(), value) : constant;
}

std::string Phrases::plain_name(Atom name) const {
  const AtomInfo& info = kb_->atoms[name];
  if (name == kb_->today) return language()["name.today"];
  if (info.is_certainty()) return spaced(kb_->text(name));
  if (info.internal == Internal::Aggregate) {
    if (info.method == Method::Formula)
      return folded(kb_->text(name)).starts_with("average") ? language()["name.average"]
                                                            : language()["name.first_known"];
    if (info.method != Method::Sum)
      return info.method == Method::Least ? language()["name.least"] : language()["name.greatest"];
    return folded(kb_->text(name)).starts_with("count") ? language()["name.count"] : language()["name.total"];
  }
  Name written = kb_->name(name);
  if (info.is_list || (kb_->timeline(name) != nullptr && written.arguments.back() == Timeline::kAlways))
    written.arguments.pop_back();
  if (written.arguments.empty()) return name_in_words(written.word);
  const bool is_worded = !kb_->lookups.empty() || kb_->has_late_lookups || !kb_->has_only_plain_lists() ||
                         kb_->predicates[kb_->tuple(name)[0]].is_on_demand;
  if (is_worded && (info.is_attribute() || info.is_list)) {
    for (std::string& argument : written.arguments) argument = member(argument);
    return language().say(
        "of", {{"name", name_in_words(written.word)}, {"member", language().listed(written.arguments)}});
  }
  if (written.arguments.size() > 1 || !info.is_attribute()) return written.text();
  return language().say("of", {{"name", name_in_words(written.word)}, {"member", written.arguments[0]}});
}

// Empty unless the author's `means` is one.
std::string Phrases::own_heading(Atom name) const {
  const Wording means = kb_->wording(name, &Declaration::means);
  if (kb_->atoms[name].is_list && means.text.find('?') != std::string::npos)
    return "";  // It is about one member.
  const bool is_sentence = kb_->atoms[name].is_attribute() && filled(means) != means.filled() &&
                           !sentence(name, std::string()).empty();
  if (is_sentence || means.empty()) return "";
  std::string text = without_stop(filled(means));
  const Name own = kb_->name(name);
  if (own.word.find('_') != std::string::npos && text.starts_with(own.word))
    text.replace(0, own.word.size(), name_in_words(own.word));
  // Without this, the amounts of two members would read alike.
  const bool lacks_member = !own.arguments.empty() && kb_->atoms[name].is_attribute() &&
                            !kb_->atoms[name].input && !kb_->atoms[name].declared &&
                            means.text.find('?') == std::string::npos && kb_->timeline(name) == nullptr;
  return lacks_member
             ? language().say("sum.member", {{"name", text}, {"member", member(own.arguments.back())}})
             : text;
}

std::string Phrases::heading(Atom name) const {
  if (std::string own = own_heading(name); !own.empty()) return own;
  const std::string plain = plain_name(name);
  return count_characters(first_word(plain)) == 1 || !kb_->atoms[name].is_attribute() ? plain
                                                                                      : capitalised(plain);
}

std::string Phrases::noun(Atom name) const {
  std::string text = heading(name);
  // A member's name keeps its capitals.
  if (const std::string_view means = kb_->wording(name, &Declaration::means).text;
      means.starts_with('?') || means.starts_with('{'))
    return text;
  // And so does a title, such as Universal Credit.
  const std::string second(first_word(trimmed(std::string_view(text).substr(first_word(text).size()))));
  if (language()["lowered"] == "*" && uncapitalised(second) != second &&
      !language().has_word("openers", first_word(text)) &&
      kb_->wording(name, &Declaration::means).text.find(second) != std::string::npos)
    return text;
  const bool is_lowered = language()["lowered"] == "*" || language().has_word("lowered", first_word(text));
  return is_lowered && count_characters(text) > 1 ? uncapitalised(text) : text;
}

std::string Phrases::question(Atom input) const {
  if (std::string own = part(input, &Declaration::question); !own.empty()) return own;
  const std::string means = own_heading(input);
  const std::string name = kb_->text(input);
  if (kb_->atoms[input].is_list) return language().say("question.list", {{"name", name}});
  if (kb_->atoms[input].is_attribute())
    return language().say("question.value",
                          {{"name", means.empty() && input != kb_->today ? name : noun(input)}});
  return means.empty() ? language().say("question.truth", {{"name", name}})
                       : language().say("asked", {{"sentence", means}});
}

std::string Phrases::stated(Atom name, const std::string& value) const {
  const std::string asked = own_heading(name).empty() ? part(name, &Declaration::question) : "";
  if (!asked.ends_with('?'))
    return with_stop(language().say("labelled", {{"name", heading(name)}, {"value", value}}));
  const bool is_label = kb_->atoms[name].type == Type::Choice && !kb_->asking(name).choices.empty();
  return language().say(
      "answered", {{"question", asked}, {"answer", without_stop(is_label ? capitalised(value) : value)}});
}

std::string Phrases::truth_statement(Atom name, bool truth) const {
  if (const std::string asked = part(name, &Declaration::question); asked.ends_with('?'))
    return language().say("answered", {{"question", asked}, {"answer", value(name, truth)}});
  if (const std::string means = part(name, &Declaration::means); !means.empty())
    return denial(language(), means);
  return truth ? language().say("holds", {{"name", plain_name(name)}})
               : language().say("fails", {{"name", plain_name(name)}});
}

std::string Phrases::statement(Atom name, const Value& value) const {
  if (kb_->atoms[name].is_list) return stated(name, members(name));
  // A list's `means` may be its heading, and no sentence about a member.
  const Atom list = kb_->list_atom(name);
  if (list != kNone && is_known(value) &&
      part(name, &Declaration::means) == part(list, &Declaration::means)) {
    const std::string member = this->value(list, kb_->name(name).arguments.back());
    return stated(
        list, value == Value(true) ? member : language().say("not", {{"value", quoted(language(), member)}}));
  }
  if (const std::string own = sentence(name, value); !own.empty()) return with_stop(own);
  if (!is_known(value)) {
    const std::string clause =
        kb_->atoms[name].is_attribute() ? "" : as_clause(language(), part(name, &Declaration::means));
    return clause.empty() ? language().say("open.name", {{"name", quoted(language(), heading(name))}})
                          : language().say("open.sentence", {{"sentence", clause}});
  }
  if (!kb_->atoms[name].is_attribute()) return truth_statement(name, value == Value(true));
  return value == Value(false) ? language().say("no_value", {{"name", heading(name)}})
                               : stated(name, this->value(name, value));
}

}  // namespace hornbook
