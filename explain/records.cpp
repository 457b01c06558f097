#include "explain/records.hpp"

#include <algorithm>

#include "explain/documents.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// One that has no name of its own, or whose name is taken, is called by its place.
void name_fields(const std::vector<Term>& terms, const std::vector<std::string>& variables,
                 RecordKind& kind) {
  for (std::size_t place = 0; place < terms.size(); ++place) {
    const Term& term = terms[place];
    std::string name = term.kind == Term::Kind::Variable ? variables[term.id] : "";
    if (name.starts_with('?')) name.erase(0, 1);
    if (name.empty() || name == "_" || name == "value" || std::ranges::count(kind.fields, name) != 0)
      name = "_" + std::to_string(place + 1);
    kind.fields.push_back(term.kind == Term::Kind::Constant && kind.goal != nullptr ? "" : name);
  }
}

// Without `goal` lines, the first rule for a relation names its fields.
void add_default_kinds(const KnowledgeBase& kb, std::vector<RecordKind>& kinds) {
  for (const Template& rule : kb.templates) {
    for (const Pattern& head : rule.heads) {
      const Predicate& own = kb.predicates[head.predicate];
      if (own.internal == Internal::No && !own.is_on_demand && !own.used &&
          std::ranges::count(kinds, head.predicate, &RecordKind::predicate) == 0)
        name_fields(head.terms, rule.variables,
                    kinds.emplace_back(RecordKind{own.word, head.predicate, nullptr, {}}));
    }
  }
}

std::string as_written(const KnowledgeBase& kb, const RecordKind& kind) {
  std::vector<std::string> arguments;
  for (std::size_t place = 0; place < kind.fields.size(); ++place)
    arguments.push_back(kind.fields[place].empty() ? std::string(kb.constant(kind.goal->pattern[place].id))
                                                   : "?" + kind.fields[place]);
  return kb.predicates[kind.predicate].word + "(" + joined(arguments, ", ") + ")";
}

}  // namespace

std::vector<RecordKind> record_kinds(const KnowledgeBase& kb) {
  std::vector<RecordKind> kinds;
  if (kb.predicates.empty()) return kinds;
  for (std::uint32_t id = 0; id < kb.predicates.size(); ++id) {
    for (const std::uint32_t index : kb.predicates[id].declarations) {
      if (const Declaration& own = kb.declarations[index]; own.goal)
        name_fields(own.pattern, own.variables,
                    kinds.emplace_back(RecordKind{kb.predicates[id].word, id, &own, {}}));
    }
  }
  if (std::ranges::none_of(kb.declarations, &Declaration::goal)) add_default_kinds(kb, kinds);
  for (RecordKind& kind : kinds) {
    const auto has_its_word = [&](const RecordKind& each) {
      return kb.predicates[each.predicate].word == kind.key;
    };
    if (std::ranges::count_if(kinds, has_its_word) > 1) kind.key = as_written(kb, kind);
  }
  return kinds;
}

void write_records(JsonWriter& json, const Case& subject, std::span<const Atom> goals) {
  const KnowledgeBase& kb = subject.kb();
  json.begin_object();
  for (const RecordKind& kind : record_kinds(kb)) {
    json.begin_array(kind.key);
    for (const Atom goal : goals) {
      if (!kb.atoms[goal].relational || kb.tuple(goal)[0] != kind.predicate) continue;
      const auto arguments = kb.tuple(goal).subspan(1);
      if (kind.goal != nullptr && !kind.goal->covers(arguments)) continue;
      json.begin_object();
      for (std::size_t place = 0; place < arguments.size(); ++place) {
        if (kind.fields[place].empty()) continue;
        const std::string_view text = kb.constant(arguments[place]);
        const std::optional<Number> number = Number::parse(text);
        number && number->text() == text ? json.raw(kind.fields[place], text)
                                         : json.string(kind.fields[place], text);
      }
      write_value(json.key("value"), subject.session().value(goal));
      json.end();
    }
    json.end();
  }
  json.end();
}

}  // namespace hornbook
