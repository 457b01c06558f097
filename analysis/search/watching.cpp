#include "analysis/search/watching.hpp"

#include <algorithm>

namespace hornbook {
namespace {

// `members` gives those of a clause that count.
template <class Members>
std::vector<Atom> closure_of(const KnowledgeBase& kb, const std::vector<Atom>& roots, Members members) {
  std::vector<bool> is_seen(kb.atoms.size());
  std::vector<Atom> atoms;
  const auto reach = [&](Atom atom) {
    if (atom == kNone || is_seen[atom]) return;
    is_seen[atom] = true;
    atoms.push_back(atom);
  };
  std::ranges::for_each(roots, reach);
  for (std::size_t next = 0; next < atoms.size(); ++next) {  // NOLINT(*-loop-convert): it grows
    const Atom atom = atoms[next];
    reach(kb.subject(atom));
    if (kb.atoms[atom].is_attribute()) std::ranges::for_each(kb.attribute(atom).values, reach);
    for (const bool positive : {true, false}) {
      for (const ClauseId clause : kb.clauses_for(Literal::of(atom, positive))) {
        for (const Literal member : members(clause)) reach(member.atom());
      }
    }
    for (const ClauseId clause : kb.watchers[Literal::of(atom).code]) {
      if (kb.clauses[clause].kind != ClauseKind::Forbidding) continue;
      for (const Literal member : kb.body(clause)) reach(member.atom());
    }
  }
  return atoms;
}

// The links of one chain exclude each other, and all but the first test a marker.
bool has_rivals(const KnowledgeBase& kb, Atom name) {
  const auto is_marker = [&](Literal member) { return kb.atoms[member.atom()].is_marker(); };
  std::size_t unranked = 0;
  RuleId last = kNone;
  for (const ClauseId id : clauses_about(kb, name)) {
    if (kb.clauses[id].kind == ClauseKind::Waits) continue;
    const bool is_same_rule = std::exchange(last, kb.clauses[id].rule) == kb.clauses[id].rule;
    if (is_same_rule || std::ranges::none_of(kb.body(id), is_marker)) ++unranked;
  }
  return unranked > 1;
}

}  // namespace

std::vector<Atom> cone_of(const KnowledgeBase& kb, const std::vector<Atom>& atoms) {
  return closure_of(kb, atoms, [&](ClauseId id) { return kb.body(id); });
}

std::vector<Atom> atoms_that_can_clash(const Session& session) {
  const KnowledgeBase& kb = session.kb();
  std::vector<Atom> atoms;
  for (ClauseId id{0}; id < kb.clause_count(); ++id) {
    if (kb.clauses[id].is_never())
      std::ranges::transform(kb.body(id), std::back_inserter(atoms), &Literal::atom);
    for (const Literal head : kb.heads(id)) {
      const Atom name = kb.subject(head.atom());
      if (kb.atoms[name].is_public() &&
          (!head.positive() || session.is_answered(name) || kb.atoms[name].input) &&
          kb.clauses[id].kind != ClauseKind::Waits)
        atoms.push_back(name);
    }
  }
  for (const Attribute& each : kb.attributes) {
    if (each.atom != kNone && kb.atoms[each.atom].is_public() && !kb.atoms[each.atom].is_tally() &&
        has_rivals(kb, each.atom))
      atoms.push_back(each.atom);
  }
  return atoms;
}

std::vector<Atom> atoms_behind(const Session& session, std::vector<Atom> atoms) {
  const KnowledgeBase& kb = session.kb();
  const Chainer& state = session.state();
  if (state.clash()) {
    const Clash& clash = *state.clash();
    atoms = {clash.literal.exists() ? clash.literal.atom() : kNone};
    if (clash.never != kNone)
      std::ranges::transform(kb.body(clash.never), std::back_inserter(atoms), &Literal::atom);
  }
  std::vector<Literal> deciding;
  return closure_of(kb, atoms, [&](ClauseId id) -> std::span<const Literal> {
    const bool is_dead = state.is_dead(id);
    if (!is_dead && !state.is_met(id)) return kb.body(id);
    deciding.clear();
    std::ranges::copy_if(kb.body(id), std::back_inserter(deciding),
                         [&](Literal member) { return state.holds(is_dead ? ~member : member); });
    std::ranges::sort(deciding, {}, [&](Literal member) { return state.time(member.atom()); });
    const std::size_t enough = is_dead ? kb.body(id).size() + 1 - kb.clauses[id].need : kb.clauses[id].need;
    return std::span(deciding).first(std::min(enough, deciding.size()));
  });
}

}  // namespace hornbook
