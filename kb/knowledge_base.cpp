#include "kb/knowledge_base.hpp"

#include <algorithm>

#include "support/messages/catalogue.hpp"

namespace hornbook {
namespace {

// Peels off the atoms that wait for nothing (Kahn 1962), several times faster than finding components. It
// goes in waves and without branches, so that the cache misses of a wave overlap.
class Peeling {
 public:
  explicit Peeling(const KnowledgeBase& kb)
      : kb_(&kb),
        waiting_(kb.clause_count()),
        supports_(kb.atoms.size()),
        clauses_(kb.clause_count() + 1),
        atoms_(kb.atoms.size() + 1) {
    for (ClauseId id{0}; id < kb.clause_count(); ++id) {
      for (const Literal member : kb.body(id)) waiting_[id].members += member.positive() ? 1U : 0U;
      for (const Literal head : kb.heads(id)) supports_[head.atom()] += head.positive() ? 1U : 0U;
      if (kb.heads(id).size() == 1) waiting_[id].only_head = kb.heads(id)[0];
      if (waiting_[id].members == 0) clauses_[clause_count_++] = id;
    }
    for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
      if (supports_[atom] == 0) atoms_[atom_count_++] = atom;
    }
  }

  bool leaves_a_cycle() {
    for (std::size_t atom = 0, clause = 0; atom < atom_count_ || clause < clause_count_;) {
      while (atom < atom_count_) peel_atom(atom++);
      while (clause < clause_count_) peel_clause(clauses_[clause++]);
    }
    return clause_count_ < kb_->clause_count();
  }

 private:
  struct Waiting {
    std::uint32_t members = 0;
    Literal only_head{};
  };

  std::span<const ClauseId> watchers_of(std::size_t place) const {
    return kb_->watchers[Literal::of(atoms_[place]).code];
  }

  void peel_atom(std::size_t place) {
    constexpr std::size_t kLead = 8;
    if (place + 3 * kLead < atom_count_) {
      kb_->watchers.prefetch(Literal::of(atoms_[place + 3 * kLead]).code);
      prefetch(watchers_of(place + 2 * kLead).data());
      for (const ClauseId id : watchers_of(place + kLead)) prefetch(&waiting_[id]);
    }
    for (const ClauseId id : watchers_of(place)) {
      clauses_[clause_count_] = id;
      clause_count_ += --waiting_[id].members == 0 ? 1U : 0U;
    }
  }

  void peel_clause(ClauseId id) {
    const Literal& only_head = waiting_[id].only_head;
    for (const Literal head : only_head.exists() ? std::span(&only_head, 1) : kb_->heads(id)) {
      atoms_[atom_count_] = head.atom();
      atom_count_ += head.positive() && --supports_[head.atom()] == 0 ? 1U : 0U;
    }
  }

  const KnowledgeBase* kb_;
  LargeVector<Waiting> waiting_;
  LargeVector<std::uint32_t> supports_;
  LargeVector<ClauseId> clauses_;  // peeled so far, as are the atoms
  LargeVector<Atom> atoms_;
  std::size_t clause_count_ = 0;
  std::size_t atom_count_ = 0;
};

}  // namespace

Graph dependency_graph(const KnowledgeBase& kb, bool through_negation) {
  const Atom atoms = kb.atoms.next_id();
  return {atoms + kb.clause_count(), [&](auto edge) {
            for (ClauseId id{0}; id < kb.clause_count(); ++id) {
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
        if (operation.is_operand())
          edge(kb.atoms[attribute.atom].attribute_index(), kb.atoms[operation.operand].attribute_index());
      }
    }
    for (ClauseId id{0}; id < kb.clause_count() && !kb.computes.empty(); ++id) {
      if (const Atom amount = kb.amount(id); amount != kNone)
        edge(kb.atoms[kb.heads(id)[0].atom()].attribute_index(), kb.atoms[amount].attribute_index());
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

ClauseLists watcher_graph(const KnowledgeBase& kb) {
  return {2 * kb.atoms.size(), [&](auto edge) {
            for (ClauseId id{0}; id < kb.clause_count(); ++id) {
              for (const Literal member : kb.body(id)) edge(member.code, id);
            }
          }};
}

ClauseLists concluder_graph(const KnowledgeBase& kb) {
  return {2 * kb.atoms.size(), [&](auto edge) {
            for (ClauseId id{0}; id < kb.clause_count(); ++id) {
              for (const Literal head : kb.heads(id)) edge(head.code, id);
            }
          }};
}

// Plain chaining never asks, so a finished base makes the lists on first use.
std::span<const ClauseId> KnowledgeBase::clauses_for(Literal head) const {
  if (concluders.loose) return concluders[head.code];
  return concluders_.get([&] { return concluder_graph(*this); })[head.code];
}

const DecisionTable* KnowledgeBase::table_of(RuleId rule) const {
  const auto after = std::ranges::upper_bound(tables, rule, {}, &DecisionTable::first_row);
  const DecisionTable* table = after == tables.begin() ? nullptr : &*std::prev(after);
  return table != nullptr && rule - table->first_row < table->rows ? table : nullptr;
}

Atom KnowledgeBase::referent(Atom atom) const {
  if (atoms[atom].internal != Internal::Lookup) return atom;
  for (const ClauseId id : clauses_for(Literal::of(atom))) {
    if (amount(id) != kNone) return repeated_by(amount(id));
  }
  return atom;
}

const Marker& KnowledgeBase::marker(Atom name) const {
  const bool is_relation = atoms[name].relational;
  return std::ranges::lower_bound(is_relation ? relation_markers : plain_markers,
                                  is_relation ? tuple(name)[0] : std::uint32_t{name}, {},
                                  &std::pair<std::uint32_t, Marker>::first)
      ->second;
}

RuleOrigin KnowledgeBase::origin(RuleId rule) const {
  if (const DecisionTable* table = table_of(rule))
    return {table->name, table->because, rule - table->first_row + 1};
  const auto found = notes.find(rule);
  RuleOrigin origin =
      found == notes.end() ? RuleOrigin() : RuleOrigin{found->second.name, found->second.because};
  if (rules[rule].number != 0) origin.name = std::to_string(rules[rule].number);
  return origin;
}

const Catalogue& KnowledgeBase::catalogue() const { return language ? *language : Catalogue::english(); }

const LargeVector<std::uint32_t>& KnowledgeBase::cycles() const {
  return cycles_.get([&] {
    LargeVector<std::uint32_t> cycle;
    if (!Peeling(*this).leaves_a_cycle()) return cycle;
    const Components components(dependency_graph(*this, false));
    cycle.reserve(atoms.size());
    for (Atom atom{0}; atom < atoms.size(); ++atom) {
      cycle.push_back(components.on_cycle(atom) ? components.of[atom] : kNone);
    }
    return cycle;
  });
}

}  // namespace hornbook
