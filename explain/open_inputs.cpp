#include "explain/open_inputs.hpp"

#include <algorithm>
#include <unordered_set>

namespace hornbook {
namespace {

// All that could settle the atom, or help to.
void add_neighbours(const Session& session, Atom atom, std::unordered_set<ClauseId>& seen,
                    std::vector<Atom>& out) {
  const KnowledgeBase& kb = session.kb();
  const auto add = [&](ClauseId clause) {
    if (session.state().is_dead(clause) || session.state().is_met(clause) || !seen.insert(clause).second)
      return;
    for (const Literal member : kb.body(clause)) out.push_back(member.atom());
  };
  out.push_back(kb.subject(atom));
  for (const bool positive : {true, false})
    std::ranges::for_each(kb.clauses_for(Literal::of(atom, positive)), add);
  for (const ClauseId clause : kb.watchers[Literal::of(atom).code]) {
    if (kb.clauses[clause].kind == ClauseKind::Forbidding) add(clause);
  }
  if (kb.atoms[atom].is_attribute()) std::ranges::copy(kb.attribute(atom).values, std::back_inserter(out));
}

}  // namespace

std::optional<std::vector<Atom>> open_inputs(const Session& session, std::span<const Atom> goals,
                                             std::size_t& budget) {
  const KnowledgeBase& kb = session.kb();
  std::vector<Atom> inputs;
  std::unordered_set<Atom> seen;
  std::unordered_set<ClauseId> clauses;
  for (std::vector<Atom> open(goals.rbegin(), goals.rend()); !open.empty(); --budget) {
    if (budget == 0) return std::nullopt;
    const Atom atom = open.back();
    open.pop_back();
    if (session.truth(atom) != Truth::Unknown || !seen.insert(atom).second) continue;
    if (kb.atoms[atom].input && kb.atoms[atom].kind == AtomKind::Name) inputs.push_back(atom);
    const auto first = std::ssize(open);
    add_neighbours(session, atom, clauses, open);
    std::reverse(open.begin() + first, open.end());
  }
  return inputs;
}

}  // namespace hornbook
