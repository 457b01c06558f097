#include "engine/slices/guards.hpp"

#include <algorithm>
#include <set>

namespace hornbook {
namespace {

Atom name_for(const Guard& guard, Bindings bindings, const KnowledgeBase& kb) {
  if (guard.range == nullptr) return guard.name->atom();
  std::vector<std::uint32_t> tuple;
  append_tuple(guard.name->pattern, bindings, tuple);
  return kb.tuples.atom_of(tuple);
}

// The names that the guard has in the whole base.
std::vector<Atom> names_in_range(const Guard& guard, std::size_t variables, const KnowledgeBase& kb) {
  if (guard.range == nullptr) return {guard.name->atom()};
  std::vector<Atom> names;
  std::vector<std::uint32_t> bindings(variables);
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    if (!info.has_tuple() || info.is_list || kb.tuple(atom)[0] != guard.range->predicate ||
        (!info.possible && guard.range->rows != Rows::Wanted))
      continue;
    for (std::size_t column = 0; column < guard.range->terms.size(); ++column) {
      if (const Term& term = guard.range->terms[column]; term.kind == Term::Kind::Variable)
        bindings[term.id] = kb.tuple(atom)[column + 1];
    }
    names.push_back(name_for(guard, bindings, kb));
  }
  return names;
}

}  // namespace

std::vector<Guard> guards_of(const Template& rule, const JoinPlan& plan, const KnowledgeBase& kb) {
  std::vector<Guard> guards;
  for (std::uint32_t slot = 0; slot < rule.slots.size(); ++slot) {
    const Slot& test = rule.slots[slot];
    const auto needs_it = [&](const ClauseForm& form) {
      return form.kind == ClauseKind::Gate ||
             (form.kind != ClauseKind::Forbidding && form.need == form.body.size() &&
              std::ranges::count(form.body, Literal::of_place(slot)) != 0);
    };
    if (test.kind != Slot::Kind::Value || test.pattern.value.variable == kNone ||
        !std::ranges::all_of(rule.forms, needs_it))
      continue;
    const Slot& name = rule.slots[test.of];
    const auto range = std::ranges::find_if(plan.sources, [&](const Source& source) {
      return source.rows != Rows::Valued &&
             (variables_of(name.pattern.terms) & ~variables_of(source.terms)) == 0;
    });
    if (name.kind == Slot::Kind::Plain) {
      if (kb.atoms[name.of].input) guards.push_back({&name, test.pattern.value.variable, nullptr});
    } else if (kb.is_asked(name.pattern.predicate) && !kb.predicates[name.pattern.predicate].concluded &&
               range != plan.sources.end()) {
      guards.push_back({&name, test.pattern.value.variable, &*range});
    }
  }
  return guards;
}

bool read_guards(const Template& rule, const Session& session, const std::function<void(const Value&)>& use) {
  const KnowledgeBase& kb = session.kb();
  const std::size_t width = rule.variables.size();
  bool are_known = true;
  for (const JoinPlan& plan : rule.plans) {
    for (const Guard& guard : guards_of(rule, plan, kb)) {
      std::set<Atom> tested;
      for (Bindings rest = rule.bindings; !rest.empty(); rest = rest.subspan(width))
        tested.insert(name_for(guard, rest, kb));
      for (const Atom name : names_in_range(guard, width, kb)) {
        const Value value = name == kNone ? Value() : session.value(name);
        if (is_known(value)) use(value);
        are_known = are_known && is_known(value) && tested.contains(name);
      }
    }
  }
  return are_known;
}

}  // namespace hornbook
