#include "consult/timelines.hpp"

#include <algorithm>

#include "explain/open_inputs.hpp"

namespace hornbook {
namespace {

std::uint32_t timeline_of(const KnowledgeBase& kb, const Name& name) {
  const std::uint32_t id = kb.find_predicate(name.word, name.arguments.size());
  return id == kNone ? kNone : kb.predicates[id].timeline;
}

bool is_same_series(const KnowledgeBase& kb, const Name& one, const Name& other) {
  return std::equal(
      one.arguments.begin(), one.arguments.end() - 1, other.arguments.begin(), other.arguments.end() - 1,
      [&](const std::string& a, const std::string& b) { return kb.names.key(a) == kb.names.key(b); });
}

}  // namespace

Atom first_day_that_matters(const Session& planning, Atom input, std::span<const Atom> goals) {
  const KnowledgeBase& kb = planning.kb();
  if (kb.timeline(input) == nullptr) return input;
  std::size_t unlimited = SIZE_MAX;
  for (const Atom other : open_inputs(planning, goals, unlimited).value_or(std::vector<Atom>())) {
    if (kb.timeline(other) == kb.timeline(input) && !planning.is_answered(other) &&
        kb.name(other) < kb.name(input) && is_same_series(kb, kb.name(other), kb.name(input)))
      input = other;
  }
  return input;
}

void drop_whole_timelines(const Session& session, Edit& edit) {
  const KnowledgeBase& kb = session.kb();
  for (const Name& whole : std::vector(edit.dropped)) {
    if (timeline_of(kb, whole) == kNone || whole.arguments.back() != Timeline::kAlways) continue;
    for (const Fact& fact : session.facts()) {
      if (timeline_of(kb, fact.name) == timeline_of(kb, whole) && is_same_series(kb, fact.name, whole))
        edit.dropped.push_back(fact.name);
    }
  }
}

Edit with_timeline(Edit answer, const Session& session) {
  const KnowledgeBase& kb = session.kb();
  const Name name = answer.facts.front().name;
  if (timeline_of(kb, name) == kNone) return answer;
  const Timeline& timeline = kb.timelines[timeline_of(kb, name)];
  const auto earlier = std::ranges::find(session.facts(), name, &Fact::name);
  if (name.word == kb.predicates[timeline.values].word) {
    if (earlier == session.facts().end())
      answer.facts.push_back({{kb.predicates[timeline.is_open].word, name.arguments}, true});
    return answer;
  }
  if (name.word == kb.predicates[timeline.changes].word && !is_known(answer.facts.front().value))
    answer.facts.push_back({{kb.predicates[timeline.next_change].word, name.arguments}});
  if (earlier == session.facts().end() || earlier->value == answer.facts.front().value) return answer;
  for (const Fact& fact : session.facts()) {
    if (timeline_of(kb, fact.name) != timeline_of(kb, name) || !is_same_series(kb, fact.name, name) ||
        fact.name == name)
      continue;
    const bool is_its_date =
        fact.name.word == kb.predicates[timeline.next_change].word && fact.name.arguments == name.arguments;
    if (is_its_date || Date::parse(fact.name.arguments.back()) > Date::parse(name.arguments.back()))
      answer.dropped.push_back(fact.name);
  }
  return answer;
}

}  // namespace hornbook
