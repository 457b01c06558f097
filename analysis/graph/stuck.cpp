#include "analysis/graph/stuck.hpp"

#include <algorithm>

namespace hornbook {

std::vector<Expr> stuck_atoms(Expressions& graph, const KnowledgeBase& kb, const Translation& meaning) {
  std::vector<Expr> is_stuck(kb.atoms.size(), kFalse);
  if (kb.computations.empty()) return is_stuck;
  const auto for_each_clause = [&](Atom atom, auto visit) {
    for (const bool positive : {true, false})
      std::ranges::for_each(kb.clauses_for(Literal::of(atom, positive)), visit);
  };
  const auto values_of = [&](Atom atom) {
    return kb.atoms[atom].is_attribute() ? kb.attribute(atom).values : std::vector<Atom>();
  };
  std::map<Atom, Expr> fails;
  for (const auto* failures : {&meaning.failures, &meaning.calendar_exits}) {
    for (const auto& [sum, happens] : *failures) fails[sum] = graph.any({fails[sum], happens});
  }
  const Components order(Graph(kb.atoms.size(), [&](auto edge) {
    for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
      for (const Atom value : values_of(atom)) edge(atom, value);
      for_each_clause(atom, [&](ClauseId id) {
        for (const Literal member : kb.body(id)) edge(atom, member.atom());
      });
    }
  }));
  for (std::uint32_t component = 0; component < order.members.size(); ++component) {
    std::vector<Expr> causes;
    const auto add_causes = [&](ClauseId id) {
      std::vector<Expr> members;
      for (const Literal member : kb.body(id)) {
        const AtomInfo& info = kb.atoms[member.atom()];
        members.push_back(is_stuck[member.atom()]);
        if (kb.clauses[id].kind == ClauseKind::Compute && (info.concluded || info.method != Method::Stated))
          causes.push_back(meaning.has_no_value(member.atom()));
      }
      causes.push_back(graph.all({!meaning.dead(id), graph.any(std::move(members))}));
    };
    for (const std::uint32_t atom : order.members[component]) {
      if (fails.contains(Atom(atom))) causes.push_back(fails[Atom(atom)]);
      for (const Atom value : values_of(Atom(atom))) causes.push_back(is_stuck[value]);
      for_each_clause(Atom(atom), add_causes);
    }
    const Expr has_cause = graph.any(std::move(causes));
    for (const std::uint32_t atom : order.members[component])
      is_stuck[atom] = graph.all({meaning.is_unknown(Atom(atom)), has_cause});
  }
  return is_stuck;
}

}  // namespace hornbook
