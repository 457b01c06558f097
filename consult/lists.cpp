#include "consult/lists.hpp"

#include <algorithm>
#include <set>

#include "kb/lists.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// The numbered list that this name asks about another member of; else null.
const List* continued_by(const KnowledgeBase& kb, const Name& name) {
  const std::uint32_t id = kb.find_predicate(name.word, name.arguments.size());
  const auto list = std::ranges::find(kb.lists, id, &List::continues);
  return id == kNone || list == kb.lists.end() ? nullptr : &*list;
}

bool is_in(const KnowledgeBase& kb, const Name& member, const Name& list) {
  return kb.list_of(member) != nullptr && kb.find(member.whole_list()) == kb.find(list);
}

// Drops what is said of these members of one list. The second job of one person is not that of another, nor
// their second car.
void drop_facts_about(const Session& session, const std::vector<Name>& leaving, Edit& edit) {
  if (leaving.empty()) return;
  const KnowledgeBase& kb = session.kb();
  const std::size_t arity = leaving[0].arguments.size();
  const auto sort_at = [&](const Name& name, std::size_t place) {
    const Predicate& predicate = kb.predicates[kb.find_predicate(name.word, name.arguments.size())];
    return place < predicate.numbered_by.size() ? predicate.numbered_by[place] : kNone;
  };
  const auto may_be_member = [&](const Name& name, std::size_t place) {
    return !Number::parse(name.arguments[place]) || sort_at(name, place) == kNone ||
           sort_at(name, place) == sort_at(leaving[0], arity - 1);
  };
  const std::set<Name> left(leaving.begin(), leaving.end());
  std::set<std::string> gone;
  for (const Name& member : leaving) gone.insert(kb.names.key(member.arguments.back()));
  for (const Fact& fact : session.facts()) {
    if (fact.is_affirmed() && kb.list_of(fact.name) != nullptr && !left.contains(fact.name) &&
        may_be_member(fact.name, fact.name.arguments.size() - 1))
      gone.erase(kb.names.key(fact.name.arguments.back()));
  }
  const auto is_about_one = [&](const Name& name) {
    for (std::size_t place = 0; place < name.arguments.size(); ++place) {
      if (gone.contains(kb.names.key(name.arguments[place])) && may_be_member(name, place)) return true;
    }
    if (arity == 1 || name.arguments.size() < arity) return left.contains(name);
    return may_be_member(name, arity - 1) &&
           left.contains(
               {leaving[0].word,
                {name.arguments.begin(), name.arguments.begin() + std::ssize(leaving[0].arguments)}});
  };
  for (const Fact& fact : session.facts()) {
    if (is_about_one(fact.name)) edit.dropped.push_back(fact.name);
  }
}

// A new member whose name is a slip away from one that leaves is that person, spelt right.
void keep_answers_if_respelt(const Session& session, const Name& leaving, Edit& edit) {
  const std::string& old = leaving.arguments.back();
  NearestWord nearest(old);
  for (const Fact& fact : edit.facts) {
    if (fact.is_affirmed() && fact.name.whole_list() == leaving.whole_list() &&
        std::ranges::count(session.facts(), fact.name, &Fact::name) == 0)
      nearest.consider(fact.name.arguments.back());
  }
  if (!nearest.is_close() || old.size() < 3 || is_digit(old.back())) return;
  for (Fact fact : session.facts()) {
    if (fact.name == leaving || std::ranges::count(edit.dropped, fact.name) == 0 ||
        std::ranges::count(fact.name.arguments, old) == 0)
      continue;
    std::ranges::replace(fact.name.arguments, old, std::string(nearest.best()));
    if (!fact.name.word.starts_with(kPositionOf)) edit.facts.push_back(std::move(fact));
  }
}

}  // namespace

void drop_replaced_members(const Session& session, Edit& edit) {
  const KnowledgeBase& kb = session.kb();
  std::set<Atom> replaced;
  for (const Name& name : edit.dropped) {
    if (name.is_whole_list()) replaced.insert(kb.find(name));
  }
  for (const Fact& fact : edit.facts) {
    if (fact.name.is_whole_list()) replaced.insert(kb.find(fact.name));
  }
  for (const Fact& fact : edit.facts) {
    const Atom list = kb.list_of(fact.name) != nullptr ? kb.find(fact.name.whole_list()) : kNone;
    if (list != kNone && fact.is_affirmed() && !replaced.contains(list) && !session.facts_about(list).empty())
      edit.dropped.push_back(kb.name(list));
  }
  if (replaced.empty()) return;
  for (const Fact& fact : session.facts()) {
    if (kb.list_of(fact.name) != nullptr && replaced.contains(kb.find(fact.name.whole_list())))
      edit.dropped.push_back(fact.name);
  }
}

void complete_lists(const Session& session, Edit& edit) {
  const Facts before = edited_facts(session, edit).first;
  Facts after = before;
  complete_lists(session.kb(), after);
  const auto texts = [](const Facts& facts) {
    const std::vector<std::string> all = texts_of(facts);
    return std::set(all.begin(), all.end());
  };
  const std::set<std::string> kept = texts(after);
  const std::set<std::string> old = texts(before);
  for (const Fact& fact : before) {
    if (kept.contains(fact.text())) continue;
    edit.dropped.push_back(fact.name);
    std::erase(edit.facts, fact);
  }
  std::ranges::copy_if(after, std::back_inserter(edit.facts),
                       [&](const Fact& fact) { return !old.contains(fact.text()); });
}

Edit with_members(const Session& session, const Name& list, Facts facts) {
  const KnowledgeBase& kb = session.kb();
  std::set<std::string> staying;
  for (const Fact& fact : facts) staying.insert(kb.names.key(fact.name.arguments.back()));
  std::vector<Name> leaving;
  for (const Fact& fact : session.facts()) {
    if (fact.is_affirmed() && is_in(kb, fact.name, list) &&
        !staying.contains(kb.names.key(fact.name.arguments.back())))
      leaving.push_back(fact.name);
  }
  Edit edit{{}, std::move(facts)};
  drop_facts_about(session, leaving, edit);
  for (const Name& member : kb.asking(kb.find(list)).choices.empty() ? leaving : std::vector<Name>())
    keep_answers_if_respelt(session, member, edit);
  return edit;
}

Edit with_numbered_list(Edit answer, const Session& session) {
  const KnowledgeBase& kb = session.kb();
  const Fact said = answer.facts.front();
  const bool is_yes = said.value == Value(true);
  if (said.name.is_whole_list()) {
    if (!is_yes) return with_members(session, said.name, {{said.name, said.value}});
    answer.facts.clear();
    for (const Fact& fact : session.facts()) {
      if (fact.is_affirmed() && is_in(kb, fact.name, said.name)) answer.facts.push_back(fact);
    }
    if (answer.facts.empty()) add_numbered_member(kb, said.name, 1, answer.facts);
    return answer;
  }
  const List* list = continued_by(kb, said.name);
  if (list == nullptr || is_yes) return answer;
  const Name last{kb.predicates[list->members].word, said.name.arguments};
  std::vector<Name> later;
  for (auto fact = std::ranges::find(session.facts(), last, &Fact::name); fact != session.facts().end();
       ++fact) {
    if (fact->name != last && is_in(kb, fact->name, last.whole_list())) later.push_back(fact->name);
  }
  drop_facts_about(session, later, answer);
  answer.facts.push_back({{kb.predicates[list->is_open].word, last.arguments}, true});
  return answer;
}

std::optional<Question> last_member_first(const Session& planning, std::optional<Question> question,
                                          std::span<const Atom> goals) {
  constexpr std::size_t kMostPassedOver = 50;
  const KnowledgeBase& kb = planning.kb();
  if (!question || kb.lists.empty() || continued_by(kb, kb.name(question->input)) == nullptr) return question;
  const Name asked = kb.name(question->input);
  for (std::vector<Atom> passed{question->input}; passed.size() < kMostPassedOver;) {
    std::optional<Question> other = next_question(planning, goals, passed);
    if (!other) break;
    const Name name = kb.name(passed.emplace_back(other->input));
    const bool is_of_owner =
        continued_by(kb, name) != nullptr && name.arguments.size() <= asked.arguments.size();
    if (is_of_owner || std::ranges::count(name.arguments, asked.arguments.back()) == 0) continue;
    return last_member_first(planning, std::move(other), goals);
  }
  return question;
}

}  // namespace hornbook
