#include "explain/claims.hpp"

#include "explain/citation.hpp"
#include "explain/phrases.hpp"

namespace hornbook {

std::string meaning_now(const Session& session, Atom atom, Truth truth) {
  const KnowledgeBase& kb = session.kb();
  const Atom name = kb.subject(atom);
  if (kb.atoms[atom].is_hidden() ||
      (!kb.atoms[name].declared && !kb.atoms[name].relational && kb.value_terms.empty()))
    return "";
  const Phrases phrases(session);
  if (kb.atoms[name].is_attribute()) {
    const Value value = atom == name ? session.value(name) : kb.value(atom);
    const std::string sentence = truth == Truth::True ? phrases.sentence(name, value) : "";
    return !sentence.empty() || kb.wording(name, &Declaration::means).empty() ? sentence
                                                                              : phrases.heading(name);
  }
  std::string means = phrases.part(name, &Declaration::means);
  if (truth == Truth::True || means.empty()) return means;
  if (truth == Truth::False) {
    const std::string own = phrases.sentence(name, false);
    return own.empty() ? without_stop(denial(Catalogue::english(), means)) : own;
  }
  const std::string clause = as_clause(Catalogue::english(), means);
  return "Whether " + (clause.empty() ? "“" + means + "” holds" : clause);
}

std::string claim(const Session& session, Atom atom, Truth truth, const std::string& text) {
  const AtomInfo& info = session.kb().atoms[atom];
  const std::string meaning = without_stop(meaning_now(session, atom, truth));
  const auto worded = [&](const std::string& name) {
    return meaning.empty() ? name : meaning + " (" + name + ")";
  };
  if (truth != Truth::False) return worded(text) + (truth == Truth::Unknown ? " is unknown" : "");
  if (info.internal == Internal::Presence) return condition_text(session.kb(), Literal::of(atom, false));
  if (info.is_attribute()) return worded(text) + " has no value";
  if (info.kind == AtomKind::Value) return worded(session.kb().text(Literal::of(atom, false)));
  return meaning.empty() ? text + " is false" : worded("not " + text);
}

std::string claim(const Session& session, Literal holding) {
  const std::string text = condition_text(session.kb(), Literal::of(holding.atom()));
  return claim(session, holding.atom(), truth_of(holding.positive()), text);
}

std::string described(const Session& session, Atom atom) {
  const KnowledgeBase& kb = session.kb();
  const Atom name = kb.subject(atom);
  if (kb.wording(name, &Declaration::means).empty()) return kb.text(atom);
  const std::string heading = Phrases(session).heading(name);
  return (kb.atoms[name].is_attribute() ? heading : "“" + heading + "”") + " (" + kb.text(atom) + ")";
}

std::string advice_now(const Session& session, Atom atom) {
  const Atom name = session.kb().subject(atom);
  if (atom != name && session.truth(atom) != Truth::True) return "";
  return Phrases(session).advice(name, session.has_no_value(name) ? Value(false) : session.value(name)).text;
}

}  // namespace hornbook
