#include "explain/conflict.hpp"

#include <unordered_set>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kBudget = 400'000'000;  // literals and facts visited, over all trials

}  // namespace

Facts facts_used(const Proof& proof) {
  const KnowledgeBase& kb = proof.subject.kb();
  std::unordered_set<Atom> used;
  for (const Step& step : proof.steps) {
    if (step.by == By::Given || step.literal.atom() == kb.today) used.insert(kb.subject(step.literal.atom()));
  }
  Facts facts = proof.subject.facts();
  // Any one member shows that a list was given.
  for (const Fact& fact : kb.lists.empty() ? Facts() : facts) {
    const Atom list = kb.list_closed_by(fact, kb.find(fact.name));
    if (list != kNone && used.erase(list) != 0) used.insert(kb.find(fact.name));
  }
  std::erase_if(facts, [&](const Fact& fact) { return !used.contains(kb.find(fact.name)); });
  return facts;
}

Session on_some_facts(const Session& whole, Facts some) {
  return {whole.base(), std::move(some), whole.semantics(), whole.facts()};
}

Blame fewest_facts(const Session& whole, Facts clashing) {
  const std::size_t cost = whole.kb().literals.size() + whole.kb().atoms.size() + 20 * whole.facts().size();
  std::size_t at = 0;
  // A withheld fact only takes conclusions away, so one that is needed now stays needed.
  for (std::size_t spent = 0; at < clashing.size() && spent < kBudget; spent += cost) {
    Facts fewer = clashing;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
    if (on_some_facts(whole, fewer).consistent()) {
      ++at;
    } else {
      clashing = std::move(fewer);
    }
  }
  const bool minimal = at == clashing.size() && !whole.kb().rests_on_facts;
  return {std::move(clashing), minimal};
}

Conflict find_conflict(const Case& inconsistent) {
  const Session& whole = inconsistent.session();
  Facts facts;
  if (on_some_facts(whole, facts).consistent()) facts = facts_used(prove_contradiction(inconsistent));
  if (on_some_facts(whole, facts).consistent()) facts = inconsistent.facts();
  Blame blame = fewest_facts(whole, std::move(facts));
  const Case blamed(inconsistent.program(), on_some_facts(whole, std::move(blame.facts)));
  return {inconsistent.facts(), prove_contradiction(blamed), blame.minimal};
}

ClauseId Conflict::clause() const {
  if (proof.never != kNone) return proof.never;
  ClauseId found = kNone;
  for (const Premise& side : proof.roots) {
    if (proof.steps[side.step].clause != kNone) found = proof.steps[side.step].clause;
  }
  return found;
}

std::string broken_text(const Citation& never) {
  const bool quotes = never.name.empty() || never.kind == RuleKind::Always;
  return never.title() + (quotes ? "" : " (" + shortened(never.text, 120) + ")") + " is broken";
}

std::string both_text(const std::string& name, const Value& one, const Value& other) {
  const bool yes_no = std::holds_alternative<bool>(one);
  return name + " is both " + (yes_no ? "true and false" : value_text(one) + " and " + value_text(other));
}

std::string Conflict::summary() const {
  const KnowledgeBase& kb = proof.subject.kb();
  if (proof.never != kNone) return broken_text(cite(kb, proof.never));
  const Step& one = proof.steps[proof.roots[0].step];
  const Step& other = proof.steps[proof.roots[1].step];
  if (one.literal == ~other.literal) return both_text(kb.text(one.literal.atom()), true, false);
  return both_text(proof.name(one), proof.value(one), proof.value(other));
}

}  // namespace hornbook
