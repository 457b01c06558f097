#include "explain/conflict.hpp"

#include <unordered_set>

#include "explain/citation.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kBudget = 400'000'000;  // literals and facts visited, over all trials
constexpr std::size_t kMatchingCost = 20;     // against chaining the same instances

}  // namespace

Facts facts_used(const Proof& proof) {
  const KnowledgeBase& kb = proof.subject.kb();
  std::unordered_set<Atom> used;
  for (const Step& step : proof.steps) {
    if (step.by == By::Given) used.insert(kb.subject(step.literal.atom()));
  }
  Facts facts = proof.subject.facts();
  std::erase_if(facts, [&](const Fact& fact) { return !used.contains(kb.find(fact.name)); });
  return facts;
}

Conflict find_conflict(const Case& inconsistent) {
  const Session& session = inconsistent.session();
  std::size_t spent = 0;
  const bool fits_fewer = !session.kb().has_soft_joins && !session.kb().rests_on_facts;
  const auto clashes = [&](const Facts& facts) {
    const SharedBase base = fits_fewer ? session.base() : inconsistent.program().base_for(facts);
    spent +=
        (base->literals.size() + base->atoms.size()) * (fits_fewer ? 1 : kMatchingCost) + 20 * facts.size();
    return !Session(base, facts, session.semantics()).consistent();
  };
  Facts facts;
  if (!clashes(facts)) facts = facts_used(prove_contradiction(inconsistent));
  if (!clashes(facts)) facts = inconsistent.facts();

  // Dropping one fact can bring a default into play and make another needless, so go round until none drops.
  for (std::size_t kept = 0, at = 0; kept < facts.size() && spent < kBudget;) {
    at %= facts.size();
    Facts fewer = facts;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
    if (clashes(fewer)) {
      facts = std::move(fewer);
      kept = 0;
    } else {
      ++kept;
      ++at;
    }
  }
  const Case blamed(inconsistent.program(), std::move(facts), inconsistent.closed_world());
  return {inconsistent.facts(), prove_contradiction(blamed), spent < kBudget};
}

ClauseId Conflict::clause() const {
  if (proof.never != kNone) return proof.never;
  ClauseId found = kNone;
  for (const Premise& side : proof.roots) {
    if (proof.steps[side.step].clause != kNone) found = proof.steps[side.step].clause;
  }
  return found;
}

std::string Conflict::summary() const {
  const KnowledgeBase& kb = proof.subject.kb();
  if (proof.never != kNone) {
    const Citation rule = cite(kb, proof.never);
    const bool quotes = rule.name.empty() || rule.kind == RuleKind::Always;
    return rule.title() + (quotes ? "" : " (" + shortened(rule.text, 120) + ")") + " is broken";
  }
  const Step& one = proof.steps[proof.roots[0].step];
  const Step& other = proof.steps[proof.roots[1].step];
  if (one.literal == ~other.literal) return kb.text(one.literal.atom()) + " is both true and false";
  return proof.name(one) + " is both " + value_text(proof.value(one)) + " and " +
         value_text(proof.value(other));
}

}  // namespace hornbook
