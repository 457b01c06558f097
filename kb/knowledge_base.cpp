#include "kb/knowledge_base.hpp"

#include <algorithm>

#include "messages/catalogue.hpp"

namespace hornbook {
namespace {

// Peels off the atoms that wait for nothing (Kahn 1962), several times faster than finding components. It
// goes in waves and without branches, so that the cache misses of a wave overlap.
bool has_circle(const KnowledgeBase& kb) {
  struct Waiting {
    std::uint32_t members = 0;
    Literal only_head{};
  };
  LargeVector<Waiting> waiting(kb.clause_count());
  LargeVector<std::uint32_t> supports(kb.atoms.size());
  LargeVector<ClauseId> clauses(kb.clause_count() + 1);
  LargeVector<Atom> atoms(kb.atoms.size() + 1);
  std::size_t clause_count = 0;
  std::size_t atom_count = 0;
  for (ClauseId id = 0; id < kb.clause_count(); ++id) {
    for (const Literal member : kb.body(id)) waiting[id].members += member.positive() ? 1U : 0U;
    for (const Literal head : kb.heads(id)) supports[head.atom()] += head.positive() ? 1U : 0U;
    if (kb.heads(id).size() == 1) waiting[id].only_head = kb.heads(id)[0];
    if (waiting[id].members == 0) clauses[clause_count++] = id;
  }
  for (Atom atom = 0; atom < kb.atoms.size(); ++atom) {
    if (supports[atom] == 0) atoms[atom_count++] = atom;
  }
  constexpr std::size_t kLead = 8;
  const auto watchers_of = [&](std::size_t place) { return kb.watchers[Literal::of(atoms[place]).code]; };
  for (std::size_t next_atom = 0, next_clause = 0; next_atom < atom_count || next_clause < clause_count;) {
    for (; next_atom < atom_count; ++next_atom) {
      if (next_atom + 3 * kLead < atom_count) {
        kb.watchers.prefetch(Literal::of(atoms[next_atom + 3 * kLead]).code);
        prefetch(watchers_of(next_atom + 2 * kLead).data());
        for (const ClauseId id : watchers_of(next_atom + kLead)) prefetch(&waiting[id]);
      }
      for (const ClauseId id : watchers_of(next_atom)) {
        clauses[clause_count] = id;
        clause_count += --waiting[id].members == 0 ? 1U : 0U;
      }
    }
    for (; next_clause < clause_count; ++next_clause) {
      const Literal& only_head = waiting[clauses[next_clause]].only_head;
      for (const Literal head :
           only_head.exists() ? std::span(&only_head, 1) : kb.heads(clauses[next_clause])) {
        atoms[atom_count] = head.atom();
        atom_count += head.positive() && --supports[head.atom()] == 0 ? 1U : 0U;
      }
    }
  }
  return clause_count < kb.clause_count();
}

}  // namespace

Graph dependency_graph(const KnowledgeBase& kb, bool through_negation) {
  const Atom atoms = size32(kb.atoms);
  return {atoms + kb.clause_count(), [&](auto edge) {
            for (ClauseId id = 0; id < kb.clause_count(); ++id) {
              for (const Literal head : kb.heads(id)) {
                if (through_negation || head.positive()) edge(head.atom(), atoms + id);
              }
              for (const Literal member : kb.body(id)) {
                if (through_negation || member.positive()) edge(atoms + id, member.atom());
              }
            }
          }};
}

Graph let_graph(const KnowledgeBase& kb) {
  const auto each_edge = [&](auto edge) {
    for (const Attribute& attribute : kb.attributes) {
      if (attribute.computation == kNone) continue;
      for (const Operation& operation : kb.computations[attribute.computation].operations) {
        if (operation.what == Operator::Operand)
          edge(kb.atoms[attribute.atom].detail, kb.atoms[operation.operand].detail);
      }
    }
    for (ClauseId id = 0; id < kb.clause_count() && !kb.computes.empty(); ++id) {
      if (const Atom amount = kb.amount(id); amount != kNone)
        edge(kb.atoms[kb.heads(id)[0].atom()].detail, kb.atoms[amount].detail);
    }
  };
  return {kb.attributes.size(), each_edge};
}

std::vector<ClauseId> clauses_about(const KnowledgeBase& kb, Atom name) {
  std::vector<Atom> atoms = kb.atoms[name].is_attribute() ? kb.attribute(name).values : std::vector<Atom>();
  atoms.push_back(name);
  std::vector<ClauseId> clauses;
  for (const Atom atom : atoms) {
    for (const bool positive : {true, false})
      std::ranges::copy(kb.clauses_for(Literal::of(atom, positive)), std::back_inserter(clauses));
  }
  std::ranges::sort(clauses);
  clauses.erase(std::unique(clauses.begin(), clauses.end()), clauses.end());
  return clauses;
}

Graph watcher_graph(const KnowledgeBase& kb) {
  return {2 * kb.atoms.size(), [&](auto edge) {
            for (ClauseId id = 0; id < kb.clause_count(); ++id) {
              for (const Literal member : kb.body(id)) edge(member.code, id);
            }
          }};
}

Graph concluder_graph(const KnowledgeBase& kb) {
  return {2 * kb.atoms.size(), [&](auto edge) {
            for (ClauseId id = 0; id < kb.clause_count(); ++id) {
              for (const Literal head : kb.heads(id)) edge(head.code, id);
            }
          }};
}

// Plain chaining never asks, so a finished base makes the lists on first use.
std::span<const ClauseId> KnowledgeBase::clauses_for(Literal head) const {
  if (concluders.loose) return concluders[head.code];
  return concluders_.get([&] { return concluder_graph(*this); })[head.code];
}

std::string KnowledgeBase::rule_name(RuleId rule) const {
  if (rules[rule].number != 0) return std::to_string(rules[rule].number);
  const auto found = notes.find(rule);
  return found == notes.end() ? "" : found->second.name;
}

const Catalogue& KnowledgeBase::catalogue() const { return language ? *language : Catalogue::english(); }

const LargeVector<std::uint32_t>& KnowledgeBase::circles() const {
  return circles_.get([&] {
    LargeVector<std::uint32_t> circle;
    if (!has_circle(*this)) return circle;
    const Components components(dependency_graph(*this, false));
    circle.reserve(atoms.size());
    for (Atom atom = 0; atom < atoms.size(); ++atom) {
      circle.push_back(components.on_cycle(atom) ? components.of[atom] : kNone);
    }
    return circle;
  });
}

}  // namespace hornbook
