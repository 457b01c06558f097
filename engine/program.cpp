#include "engine/program.hpp"

#include <algorithm>

#include "engine/groundings.hpp"
#include "engine/matching/fact_rows.hpp"
#include "engine/rankings/rankings.hpp"
#include "engine/widening.hpp"
#include "kb/lists.hpp"
#include "support/diagnostic.hpp"

namespace hornbook {

Program::Program(std::shared_ptr<KnowledgeBase> compiled, std::size_t max_instances)
    : compiled_(*compiled),
      max_instances_(max_instances),
      pairings_(std::make_shared<const std::vector<Pairing>>(pairings_of(*compiled))),
      groundings_(std::make_shared<Groundings>()) {
  if (!compiled->templates.empty() || !compiled->lists.empty()) ground(*compiled, {}, {}, max_instances);
  empty_case_ = std::move(compiled);
}

std::shared_ptr<KnowledgeBase> Program::copy_without_instances() const {
  auto copy = std::make_shared<KnowledgeBase>(kb());
  compiled_.cut_back(*copy);
  return copy;
}

Facts Program::completed(Facts facts) const {
  if (!kb().lists.empty()) settle_lists(kb(), facts);
  complete_lists(kb(), facts);
  if (kb().today == kNone) return facts;
  const Name today = kb().name(kb().today);
  std::erase_if(facts, [&](const Fact& fact) { return fact.name == today && !is_known(fact.value); });
  if (std::ranges::count(facts, today, &Fact::name) == 0)
    facts.push_back({.name = today, .value = Date::today(), .is_assumed = true});
  return facts;
}

Session Program::run(Facts facts, bool closed_world, const std::vector<Name>& mentioned, RunFor purpose,
                     GroundingOptions grounding) const {
  facts = completed(std::move(facts));
  if (purpose == RunFor::Values && slicer_) {
    if (auto slice = slicer_->slice(facts, closed_world, mentioned); slice && slice->is_exact)
      return std::move(slice->session);
  }
  grounding.closed_world = closed_world;
  // With few facts there are few pairs, unless a range brings the members.
  constexpr std::size_t kManyFacts = 24;
  if (purpose == RunFor::Values && !pairings_->empty() &&
      (facts.size() >= kManyFacts || kb().has_late_lookups)) {
    if (std::optional<Session> sorted = run_by_sorting(facts, mentioned, grounding))
      return *std::move(sorted);
  }
  if (kb().has_late_lookups && !grounding.wide) return run_in_rounds(facts, mentioned, grounding);
  SharedBase base =
      purpose == RunFor::Values ? shared_base_for(facts, mentioned) : base_for(facts, mentioned, grounding);
  return {std::move(base), std::move(facts), {.closed_world = closed_world}};
}

// Nothing where that leaves a ranking open, or the case in conflict: only the pairs can tell more.
std::optional<Session> Program::run_by_sorting(const Facts& facts, const std::vector<Name>& mentioned,
                                               GroundingOptions grounding) const {
  Rankings rankings(kb(), *pairings_);
  grounding.rankings = &rankings;
  for (std::size_t round = 0; round <= pairings_->size(); ++round) {
    Session session = run(facts, grounding.closed_world, mentioned, RunFor::Explanations, grounding);
    if (!session.consistent()) break;
    if (!rankings.work_out(session))
      return rankings.is_complete() ? std::optional(std::move(session)) : std::nullopt;
  }
  return std::nullopt;
}

// Whether the empty case has its atom, and every instance that it could set off.
bool Program::is_foreseen(const Fact& fact) const {
  if (!has_atoms_for(kb(), fact)) return false;
  const Atom name = kb().find(fact.name);
  if (kb().atoms[name].relational && kb().predicates[kb().tuple(name)[0]].timeline != kNone) return false;
  if (kb().templates.empty() || !kb().atoms[name].relational || kb().atoms[name].input) return true;
  const Predicate& predicate = kb().predicates[kb().tuple(name)[0]];
  if (makes_possible(fact, predicate.type) && !kb().atoms[name].possible) return false;
  if (!predicate.keyed || !makes_valued(fact)) return true;
  const Atom value = kb().find_value(name, fact.value);
  return value != kNone && kb().atoms[value].possible;
}

SharedBase Program::base_for(const Facts& facts, const std::vector<Name>& mentioned,
                             GroundingOptions grounding) const {
  if (!kb().has_late_lookups) return grounded(facts, mentioned, grounding, {});
  if (!grounding.wide) return run_in_rounds(facts, mentioned, grounding).base();
  if (grounding.fixed == nullptr) return grounded(facts, mentioned, grounding, {});
  const std::vector<Seed> seeds = seeds_for(facts, mentioned);
  const auto ground_with = [&](KnowledgeBase& base, const Findings& findings,
                               const std::vector<RangeRows>& ranges) {
    ground(base, seeds, grounding, max_instances_, findings, ranges);
  };
  try {
    if (SharedBase base = widened(*copy_without_instances(), *grounding.fixed, ground_with)) return base;
  } catch (const InputError&) {  // NOLINT(*-empty-catch): no real case need have the key that was at fault
  }
  return grounded(facts, mentioned, grounding, {});
}

SharedBase Program::shared_base_for(const Facts& facts, const std::vector<Name>& mentioned) const {
  if (kb().predicates.empty()) return empty_case_;
  return groundings_->find_or_make(kb(), facts, mentioned,
                                   [&] { return grounded(facts, mentioned, {}, {}); });
}

std::vector<Seed> Program::seeds_for(const Facts& facts, const std::vector<Name>& mentioned) const {
  std::vector<Seed> seeds;
  for (const Fact& fact : facts) {
    if (!kb().predicates.empty() && !is_foreseen(fact)) seeds.push_back({&fact.name, &fact});
  }
  for (const Name& name : mentioned) {
    if (!name.arguments.empty() && kb().find(name) == kNone) seeds.push_back({&name});
  }
  return seeds;
}

SharedBase Program::grounded(const Facts& facts, const std::vector<Name>& mentioned,
                             GroundingOptions grounding, const Findings& findings) const {
  const std::vector<Seed> seeds = seeds_for(facts, mentioned);
  const bool differs =
      !kb().templates.empty() && (grounding.all_rules || grounding.wide || grounding.rankings != nullptr);
  if (seeds.empty() && !differs && findings.empty()) return empty_case_;
  const std::shared_ptr<KnowledgeBase> own = copy_without_instances();
  ground(*own, seeds, grounding, max_instances_, findings);
  return own;
}

}  // namespace hornbook
