#include <algorithm>

#include "analysis/need/need.hpp"
#include "explain/documents.hpp"
#include "explain/phrases.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

void write_range(JsonWriter& json, const Range& range, Type type) {
  const auto end = [&](Comparator kind, const Number& at) {
    write_value(json.key(scale_of(type).words(kind).json), decoded(at, type));
  };
  json.begin_object();
  if (range.low) end(lower_limit(range.includes_low), *range.low);
  if (range.high) end(upper_limit(range.includes_high), *range.high);
  json.string("text", range.text(type)).end();
}

std::string advice_on_failure(const Need& need) {
  const KnowledgeBase& kb = need.subject.kb();
  std::string advice;
  for (const Atom list : kb.list_atoms) {
    if (need.subject.session().truth(list) == Truth::True)
      advice += " The list " + kb.text(list) + " was kept as it is given.";
  }
  const Atom atom = need.subject.atom_of(need.target);
  if (kb.atoms[atom].type == Type::Choice && kb.atoms[atom].is_attribute() && is_known(need.target.value))
    return printable(advice + " No rule mentions that value.");
  const bool is_condition =
      need.target.name.word.find_first_of(" <>=(") != std::string::npos && !kb.atoms[atom].declared;
  return printable(is_condition ? advice : advice + " `why-not` shows what blocks it.");
}

}  // namespace

std::string change_line(const Case& subject, const Change& change) {
  const Atom name = subject.kb().find(change.fact.name);
  std::string text = change.fact.text();
  if (change.range && !change.range->is_point()) {
    text = change.fact.name.text() + " " + change.range->text(type_of(change.fact.value)) + ", such as " +
           value_text(change.fact.value);
  }
  if (subject.session().truth(name) != Truth::Unknown)
    text += " (now " + value_text(subject.session().value(name)) + ")";
  const bool is_worded =
      !subject.kb().wording(name, &Declaration::question).empty() || !subject.kb().means(name).empty();
  const std::string words = is_worded ? Phrases(subject.session()).question(name) : "";
  return words.empty() ? text : text + "  — " + words;
}

void write_text(const Need& need, std::ostream& out) {
  const std::string target = printable((need.target.positive ? "" : "not ") + need.target.text());
  if (need.options.empty()) {
    out << (need.shortfall.empty() ? "No inputs can make " : "Found no inputs that make ") << target
        << " hold." << advice_on_failure(need) << '\n';
  } else if (need.options[0].empty()) {
    out << target << " holds already.\n";
    return;
  } else {
    out << "For " << target << " to hold" << (need.options.size() > 1 ? ", any one of these would do" : "")
        << ":\n";
  }
  for (std::size_t i = 0; i < need.options.size(); ++i) {
    std::string margin = "  " + std::to_string(i + 1) + ". ";
    for (const Change& change : need.options[i]) {
      out << margin << printable(change_line(need.subject, change)) << '\n';
      margin = "     and ";
    }
  }
  if (!need.shortfall.empty()) out << "There may be other or shorter ways: " << need.shortfall << ".\n";
}

Facts facts_of(const std::vector<Change>& option) {
  Facts facts;
  for (const Change& change : option) facts.push_back(change.fact);
  return facts;
}

void write_option(JsonWriter& json, const std::vector<Change>& option) {
  write_facts(json.key("facts"), facts_of(option));
  if (std::ranges::any_of(option, [](const Change& change) { return change.range.has_value(); })) {
    json.begin_object("ranges");
    for (const Change& change : option) {
      if (change.range)
        write_range(json.key(change.fact.name.text()), *change.range, type_of(change.fact.value));
    }
    json.end();
  }
}

void write_json(const Need& need, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "need");
  write_case(json, need.subject);
  json.string("name", need.target.text());
  if (!need.target.positive) json.boolean("negated", true);
  json.begin_array("options");
  for (const std::vector<Change>& option : need.options) {
    write_option(json.begin_object(), option);
    json.end();
  }
  json.end().boolean("complete", need.shortfall.empty()).optional("shortfall", need.shortfall).end();
}

}  // namespace hornbook
