#include "analysis/need/need.hpp"

#include <algorithm>

#include "analysis/graph/translation.hpp"
#include "analysis/need/option_search.hpp"
#include "analysis/need/single_changes.hpp"
#include "analysis/search/case_space.hpp"
#include "explain/why_not.hpp"

namespace hornbook {
namespace {

// The same case, with the instances that it would have if it also held the data that came nearest.
Case with_near_instances(const Case& subject, const Target& target) {
  const KnowledgeBase& kb = subject.kb();
  if (kb.templates.empty()) return subject;
  std::vector<Name> names = why_not(subject, target).lacking;
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    if (kb.atoms[atom].relational && kb.atoms[atom].is_public() && !kb.atoms[atom].possible)
      names.push_back(kb.name(atom));
  }
  Facts widest = subject.facts();
  for (Name& name : names) {
    if (!kb.predicates[kb.find_predicate(name.word, name.arguments.size())].concluded)
      widest.push_back({std::move(name), true});
  }
  const Facts none;
  return {subject.program(),
          Session(subject.program().base_for(widest, {target.name}, {.wide = true, .fixed = &none}),
                  subject.facts(), subject.session().semantics())};
}

// Giving a value that no rule mentions is the plainest way to make it hold.
void give_directly(Need& need, const NeedLimits& limits) {
  const Fact fact{need.target.name, need.target.value};
  const Case& subject = need.subject;
  const bool is_kept =
      std::ranges::count(kept_names(subject.session(), limits), subject.atom_of(need.target)) != 0;
  if (!is_kept && need.target.positive && subject.kb().atoms[subject.atom_of(need.target)].input &&
      Case(subject.program(), changed(subject.facts(), {fact}), subject.closed_world()).consistent()) {
    need.options = {{{fact}}};
  } else {
    search_options(need, limits);
  }
}

// Returns what the instances that it searched leave out.
std::string search(Need& need, const NeedLimits& limits) {
  const Case subject = need.subject;
  if (!subject.kb().lists.empty()) {
    const SmallWorld world(subject.program(), subject.facts(), false, limits.search.members,
                           {need.target.name});
    need.subject =
        Case(subject.program(), Session(world.base, subject.facts(), subject.session().semantics()));
    search_options(need, limits, world.optional);
    return world.limit;
  }
  need.subject = with_near_instances(subject, need.target);
  if (is_known(need.target.value) &&
      need.subject.kb().atoms[need.subject.atom_of(need.target)].is_attribute()) {
    give_directly(need, limits);
  } else {
    search_options(need, limits);
  }
  return !has_data(subject.kb()) && (subject.kb().templates.empty() || !subject.kb().lookups.empty())
             ? ""
             : "for rules with variables, only the facts that the nearest bindings lack are tried";
}

void search_by_solver(Need& need, const NeedLimits& limits) {
  need.shortfall.clear();
  try {
    const std::string left_out = search(need, limits);
    if (need.shortfall.empty()) need.shortfall = left_out;
  } catch (const GraphTooLarge& error) {
    need.shortfall = error.what();
  }
}

// Nothing but this one number could change the target: no other input, no list and no data.
bool is_only_choice(const Case& subject, const std::vector<Atom>& inputs) {
  const KnowledgeBase& kb = subject.kb();
  const auto is_given = [&](Atom list) { return subject.session().truth(list) == Truth::True; };
  return inputs.size() == 1 && is_ordered(kb.atoms[inputs[0]].type) && subject.consistent() &&
         kb.certainties.empty() && std::ranges::all_of(kb.list_atoms, is_given) && !has_data(kb);
}

}  // namespace

bool is_reached(const Case& subject, const Target& target) {
  const Value value = subject.value_of(target);
  if (!subject.consistent() || !is_known(value)) return false;
  return !std::holds_alternative<bool>(value) || value == Value(target.positive);
}

std::vector<Atom> kept_names(const Session& session, const NeedLimits& limits) {
  const KnowledgeBase& kb = session.kb();
  std::vector<Atom> kept;
  for (const Name& name : limits.kept) kept.push_back(kb.find(name));
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const auto is_fixed = [](const Declaration& each) { return each.is_fixed; };
    if (kb.atoms[atom].kind == AtomKind::Name && kb.declaration(atom, is_fixed).is_fixed)
      kept.push_back(atom);
  }
  std::erase_if(kept, [&](Atom name) { return name == kNone || session.truth(name) == Truth::Unknown; });
  return kept;
}

Need find_need(const Case& subject, const Target& target, const NeedLimits& limits) {
  Need need{subject, target};
  if (is_reached(subject, target)) {
    need.options.emplace_back();
    return need;
  }
  const std::vector<Atom> inputs = free_inputs(need, limits);
  // A letter has tried the single changes by itself.
  const bool tries_singles = !limits.only_nearest && !inputs.empty();
  const bool is_alone = tries_singles && is_only_choice(subject, inputs);
  const bool starts_with_singles = is_alone || (tries_singles && is_large(subject.kb()));
  if (starts_with_singles) find_single_changes(need, limits, inputs);
  // A solver may still place a limit whose fraction is too long to be guessed.
  if (is_alone && !need.shortfall.empty() && !is_large(subject.kb())) {
    Need solved{subject, target};
    search_by_solver(solved, limits);
    if (solved.shortfall.empty()) return solved;
  }
  if (is_alone) return need;
  if (need.options.empty()) {
    search_by_solver(need, limits);
    if (tries_singles && !starts_with_singles && need.options.empty() && !need.shortfall.empty()) {
      need.subject = subject;
      find_single_changes(need, limits, inputs);
    }
  } else if (need.options.size() < limits.options && need.shortfall.empty()) {
    need.shortfall = "on a base of this size, longer ways are only sought where no single input will do";
  }
  if (need.shortfall.empty() && !subject.kb().certainties.empty())
    need.shortfall = "rules with a certainty make nothing true, so they are not searched";
  return need;
}

}  // namespace hornbook
