#include "analysis/diff/parting.hpp"

#include "explain/proof.hpp"

namespace hornbook {
namespace {

Parting::Side side_of(const Case& state, const Name& name) {
  Parting::Side side{value_in(state, name)};
  if (!is_known(side.value)) return side;
  const Atom atom = state.kb().find(name);
  const Proof proof = prove(state, {&atom, 1});
  const ClauseId clause = proof.roots.empty() ? kNone : proof.steps[proof.roots.back().step].clause;
  if (clause != kNone) side.rule = cite(state.kb(), clause);
  return side;
}

// Steps come after their premises, so this one has none that differs.
std::optional<Name> first_to_differ(const Case& state, const Case& other, const Name& goal, bool numbers) {
  const KnowledgeBase& kb = state.kb();
  const Atom target = kb.find(goal);
  if (target == kNone) return std::nullopt;
  for (const Step& step : prove(state, {&target, 1}).steps) {
    const Atom atom = kb.subject(step.literal.atom());
    if (!kb.atoms[atom].is_public() || kb.atoms[atom].input || (!numbers && is_ordered(kb.atoms[atom].type)))
      continue;
    const Name name = kb.name(atom);
    if (other.kb().find(name) != kNone && value_in(other, name) != value_in(state, name)) return name;
  }
  return std::nullopt;
}

}  // namespace

Value value_in(const Case& state, const Name& name) {
  const Atom atom = state.kb().find(name);
  return atom == kNone ? Value() : state.session().value(atom);
}

Parting parting_of(const Case& first, const Case& second, const Name& goal, bool numbers) {
  Name name = first_to_differ(second, first, goal, numbers).value_or(goal);
  if (name == goal) name = first_to_differ(first, second, goal, numbers).value_or(goal);
  return {name.text(), side_of(first, name), side_of(second, name)};
}

}  // namespace hornbook
