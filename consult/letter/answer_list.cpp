#include "consult/letter/answer_list.hpp"

#include <algorithm>
#include <unordered_set>

#include "explain/phrases.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string answer_text(const Session& session, Atom name, const Fact& fact) {
  const Phrases phrases(session);
  const Catalogue& language = phrases.language();
  const bool is_list = session.kb().atoms[name].is_list;
  if (is_list && session.truth(name) == Truth::True)
    return session.kb().list_of(fact.name)->is_numbered() ? phrases.value(name, !fact.name.is_whole_list())
                                                          : phrases.members(name, false);
  if (!is_known(fact.value) && session.origin(name).cause == Cause::Assumed)
    return language.say("assumed.mark", {{"value", phrases.value(name, session.value(name))}});
  const std::string value = phrases.value(name, fact.value);
  if (fact.excludes) return language.say("not", {{"value", value}});
  return fact.is_certain() ? value : with_certainty(language, value, fact.certainty);
}

Atom answered_by(const KnowledgeBase& kb, const Fact& fact) {
  const Atom name = kb.find(fact.name);
  if (const Timeline* timeline = kb.timeline(name, &Timeline::is_open)) {
    const Atom value = kb.find({kb.predicates[timeline->values].word, fact.name.arguments});
    return value == kNone ? name : value;
  }
  const Atom list = kb.list_closed_by(fact, name);
  return list == kNone ? name : list;
}

// A fact that nobody was asked for.
bool is_bookkeeping(const KnowledgeBase& kb, Atom name) {
  const auto is_its_part = [&](const List& list) {
    return list.is_open == kb.tuple(name)[0] || list.position == kb.tuple(name)[0];
  };
  return kb.timeline(name, &Timeline::is_open) != nullptr ||
         (kb.atoms[name].relational && std::ranges::any_of(kb.lists, is_its_part));
}

template <class Take>
void for_each_answer(const Session& session, Take take) {
  const KnowledgeBase& kb = session.kb();
  std::unordered_set<Atom> lists;
  for (const Fact& fact : session.facts()) {
    if (is_bookkeeping(kb, kb.find(fact.name))) continue;
    const Atom name = answered_by(kb, fact);
    if (name != kb.today && (!kb.atoms[name].is_list || lists.insert(name).second)) take(name, fact);
  }
}

}  // namespace

std::vector<ListedAnswer> list_answers(const Session& session) {
  std::vector<ListedAnswer> answers;
  for_each_answer(session, [&](Atom name, const Fact& fact) {
    const KnowledgeBase& kb = session.kb();
    const std::uint32_t section = kb.section_of(name);
    answers.push_back({kb.name(name), Phrases(session).question(name), answer_text(session, name, fact),
                       section == kNone ? nullptr : &kb.sections[section]});
  });
  return answers;
}

std::vector<ListedAnswer> by_section(std::vector<ListedAnswer> answers) {
  sort_by(answers, &ListedAnswer::section);
  const Section* last = nullptr;
  for (ListedAnswer& each : answers) {
    if (std::exchange(last, each.section) != each.section) each.heading = each.section->title;
  }
  return answers;
}

std::size_t count_answers(const Session& session) {
  // So that a question of a long interview does not cost a pass over all earlier answers.
  constexpr std::size_t kMany = 200;
  if (session.answered_count() > kMany && session.kb().lists.empty())
    return session.answered_count() - (session.is_answered(session.kb().today) ? 1 : 0);
  std::size_t count = 0;
  for_each_answer(session, [&](Atom /*name*/, const Fact& /*fact*/) { ++count; });
  return count;
}

Facts facts_of_answer(const Session& session, const Name& name) {
  const Atom wanted = session.kb().find(name);
  Facts facts = session.facts();
  std::erase_if(facts, [&](const Fact& fact) { return answered_by(session.kb(), fact) != wanted; });
  return facts;
}

Facts facts_without(const Session& session, const std::set<std::string>& answers) {
  const KnowledgeBase& kb = session.kb();
  Facts facts = session.facts();
  std::erase_if(facts,
                [&](const Fact& fact) { return answers.contains(kb.name(answered_by(kb, fact)).written()); });
  return facts;
}

Contradiction::Contradiction(const Conflict& conflict)
    : answers(list_answers(conflict.proof.subject.session())) {
  const Phrases phrases(conflict.proof.subject.session());
  const KnowledgeBase& kb = phrases.kb();
  for (const Step& step : conflict.proof.steps) {
    const Atom name = kb.subject(step.literal.atom());
    if (step.by != By::Assumed || !kb.atoms[name].is_public() || !kb.atoms[name].has_default) continue;
    if (std::ranges::count(answers, kb.name(name), &ListedAnswer::name) == 0)
      answers.push_back({kb.name(name), phrases.question(name),
                         phrases.language().say("assumed.mark",
                                                {{"value", phrases.value(name, kb.asking(name).fallback)}})});
  }
  heading = answers.empty() ? phrases.language()["conflict.rules"] : phrases.language()["conflict"];
  if (conflict.clause() != kNone) reason = phrases.because(conflict.clause()).text;
}

}  // namespace hornbook
