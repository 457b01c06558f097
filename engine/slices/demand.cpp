#include "engine/slices/demand.hpp"

#include <algorithm>
#include "engine/slices/guards.hpp"

namespace hornbook {
namespace {

using Keys = std::map<std::uint32_t, std::uint32_t>;

bool is_reached(const Source& source, const Keys& keys, VariableSet bound) {
  const auto key = keys.find(source.predicate);
  return key == keys.end() || is_bound(source.terms[key->second], bound);
}

VariableSet bound_by(const JoinPlan& plan, const Keys& keys, VariableSet bound) {
  for (std::size_t round = 0; round < plan.sources.size(); ++round) {
    for (const Source& source : plan.sources)
      bound |= is_reached(source, keys, bound) ? variables_of(source.terms) : 0;
  }
  return bound;
}

// The first that no other source, and none of `bound`, gives a key. Null if there is none.
const Source* unreached_source(const JoinPlan& plan, const Keys& keys, VariableSet bound) {
  bound = bound_by(plan, keys, bound);
  const auto found = std::ranges::find_if_not(
      plan.sources, [&](const Source& each) { return is_reached(each, keys, bound); });
  return found == plan.sources.end() ? nullptr : &*found;
}

// The dead instances that a slice lacks must leave no trace, such as a total of 0 for each product.
bool is_guarded(const Template& rule, const JoinPlan& plan, const Keys& keys, const KnowledgeBase& kb) {
  VariableSet guarded = 0;
  for (const Guard& guard : guards_of(rule, plan, kb)) {
    if (guard.range == nullptr || !keys.contains(guard.range->predicate))
      guarded |= only_variable(guard.variable);
  }
  const VariableSet partial = ~bound_by(plan, keys, 0);
  const auto is_partial = [&](const Pattern& pattern) {
    const bool by_value = pattern.value.variable != kNone && kb.predicates[pattern.predicate].keyed;
    return ((variables_of(pattern.terms) | (by_value ? only_variable(pattern.value.variable) : 0)) &
            partial) != 0;
  };
  const auto is_made_partly = [&](const Pattern& pattern) {
    return is_partial(pattern) && !keys.contains(pattern.predicate);
  };
  const auto is_shown_partly = [&](const Slot& slot) {
    const auto shows = [&](std::uint32_t each) {
      return kb.declarations[each].goal || is_known(kb.declarations[each].fallback);
    };
    return slot.kind == Slot::Kind::Name && slot.pattern.predicate < kb.predicates.size() &&
           is_partial(slot.pattern) &&
           std::ranges::any_of(kb.predicates[slot.pattern.predicate].declarations, shows);
  };
  return unreached_source(plan, keys, guarded) == nullptr && std::ranges::none_of(rule.heads, is_partial) &&
         std::ranges::none_of(rule.wants, is_made_partly) &&
         std::ranges::none_of(rule.numbers, is_made_partly) &&
         std::ranges::none_of(rule.slots, is_shown_partly);
}

// Gives a key to each relation that the plan makes rows of. False if one has no argument that would do.
bool pass_on(const Production& production, const JoinPlan& plan, Keys& keys) {
  for (const std::vector<Pattern>* made : {&production.heads, &production.wants, &production.numbers}) {
    for (const Pattern& pattern : *made) {
      const auto reaches_all = [&](const Term& term) {
        return unreached_source(plan, keys, variables_of({term})) == nullptr;
      };
      const auto first = std::ranges::find_if(pattern.terms, reaches_all);
      if (first == pattern.terms.end()) return false;
      const auto key = keys.try_emplace(pattern.predicate, first - pattern.terms.begin()).first;
      if (!reaches_all(pattern.terms[key->second])) return false;
    }
  }
  return true;
}

struct Joining {
  const Production* production;
  const Template* rule;      // null for a projection
  bool needs_all_instances;  // It concludes a plain name, or forbids.
};

std::vector<Joining> joinings_of(const KnowledgeBase& kb) {
  std::vector<Joining> all;
  for (const Template& rule : kb.templates)
    all.push_back({&rule, &rule,
                   !rule.plain_heads.empty() ||
                       std::ranges::count(rule.forms, ClauseKind::Forbidding, &ClauseForm::kind) != 0});
  for (const Projection& projection : kb.projections)
    all.push_back({&projection, nullptr, projection.forbids});
  return all;
}

// Adds the keys that follow from these. Returns the predicate with facts whose key is of no use, or kNone.
std::uint32_t spread(const KnowledgeBase& kb, const std::vector<Joining>& joinings, Demand& demand) {
  Keys& keys = demand.keys;
  std::map<std::uint32_t, std::uint32_t> origins;  // of the keys that were passed on
  for (std::size_t known = 0; known != keys.size();) {
    known = keys.size();
    for (const auto& [production, rule, needs_all_instances] : joinings) {
      for (const JoinPlan& plan : production->plans) {
        const Source* source = unreached_source(plan, keys, 0);
        if (source == nullptr) continue;
        if (rule != nullptr && is_guarded(*rule, plan, keys, kb)) {
          demand.guarded_rules.insert(rule->rule);
          continue;
        }
        const std::uint32_t origin = origins.try_emplace(source->predicate, source->predicate).first->second;
        const Keys before = keys;
        if (needs_all_instances || !pass_on(*production, plan, keys)) return origin;
        for (const auto& each : keys) {
          if (!before.contains(each.first)) origins.emplace(each.first, origin);
        }
        demand.rules_over_data.insert(production->rule);
      }
    }
  }
  return kNone;
}

}  // namespace

Demand::Demand(const KnowledgeBase& kb, const std::set<std::uint32_t>& candidates) {
  const std::vector<Joining> joinings = joinings_of(kb);
  Keys tried;
  for (const std::uint32_t predicate : candidates) tried[predicate] = 0;
  while (true) {
    keys = tried;
    rules_over_data = guarded_rules = {};
    const std::uint32_t failed = spread(kb, joinings, *this);
    if (failed == kNone) break;
    if (++tried[failed] == kb.predicates[failed].arity) tried.erase(failed);
  }
  columns.insert(keys.begin(), keys.end());
  for (const Joining& each : joinings) {
    for (const JoinPlan& plan : each.production->plans) {
      VariableSet looked_up = 0;
      for (const Source& source : plan.sources) {
        const auto key = keys.find(source.predicate);
        if (key == keys.end()) continue;
        const Term& term = source.terms[key->second];
        looked_up |= variables_of({term});
        if (term.kind == Term::Kind::Constant) constants.emplace_back(kb.constant(term.id));
      }
      add_columns(plan, looked_up);
    }
  }
}

void Demand::add_columns(const JoinPlan& plan, VariableSet looked_up) {
  for (const Source& source : plan.sources) {
    for (std::uint32_t column = 0; column < source.terms.size(); ++column) {
      if ((variables_of({source.terms[column]}) & looked_up) != 0) columns.emplace(source.predicate, column);
    }
  }
}

}  // namespace hornbook
