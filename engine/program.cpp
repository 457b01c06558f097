#include "engine/program.hpp"

#include <algorithm>

#include "engine/matching/fact_rows.hpp"
#include "kb/lists.hpp"

namespace hornbook {

Program::Program(std::shared_ptr<KnowledgeBase> compiled, std::size_t max_instances)
    : compiled_(*compiled), max_instances_(max_instances) {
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
  if (kb().has_late_lookups && !grounding.wide) return run_in_rounds(facts, mentioned, grounding);
  SharedBase base = base_for(facts, mentioned, grounding);
  return {std::move(base), std::move(facts), {.closed_world = closed_world}};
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
  return kb().has_late_lookups && !grounding.wide ? run_in_rounds(facts, mentioned, grounding).base()
                                                  : grounded(facts, mentioned, grounding, {});
}

SharedBase Program::grounded(const Facts& facts, const std::vector<Name>& mentioned,
                             GroundingOptions grounding, const Findings& findings) const {
  std::vector<Seed> seeds;
  for (const Fact& fact : facts) {
    if (!kb().predicates.empty() && !is_foreseen(fact)) seeds.push_back({&fact.name, &fact});
  }
  for (const Name& name : mentioned) {
    if (!name.arguments.empty() && kb().find(name) == kNone) seeds.push_back({&name});
  }
  const bool differs = !kb().templates.empty() && (grounding.all_rules || grounding.wide);
  if (seeds.empty() && !differs && findings.empty()) return empty_case_;
  const std::shared_ptr<KnowledgeBase> own = copy_without_instances();
  ground(*own, seeds, grounding, max_instances_, findings);
  return own;
}

}  // namespace hornbook
