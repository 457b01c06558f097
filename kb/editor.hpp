// A builder for a base that keeps changing. Clauses can be erased, and what nothing mentions any more is used
// again, so the size follows the facts of the moment and not their history.
#pragma once

#include <vector>

#include "kb/builder.hpp"

namespace hornbook {

class Editor final : public Builder {
 public:
  explicit Editor(KnowledgeBase& base);  // All that it has now stays for good.

  Atom lasting_atoms() const { return lasting_atoms_; }
  Atom next_atom() const override { return spare_atoms_.empty() ? kb.atoms.next_id() : spare_atoms_.back(); }
  Atom add_atom(const AtomInfo& info) override;
  ClauseId add_clause(ClauseKind kind, RuleId rule, std::size_t need, std::span<const Literal> body,
                      std::span<const Literal> heads) override;
  void erase_clause(ClauseId id);
  void prefetch_erasing(std::span<const ClauseId> ids);

  // An atom lasts while a clause has it, or while it is held.
  void hold(Atom atom);
  void release(Atom atom);
  void collect();  // Erases the others.

  // The caller takes these, and clears them.
  std::vector<Atom> new_atoms;
  std::vector<ClauseId> new_clauses;

 private:
  LooseLists& lists_of(ClauseId id, std::uint32_t at) {
    return *(at < kb.clauses[id].heads ? kb.watchers : kb.concluders).loose;
  }
  void prefetch_use(Literal literal, const LooseLists& lists) const;
  bool is_declared_value(Atom value) const;
  void erase_atom(Atom atom);
  template <class Use>
  void for_each_constant(Atom atom, Use use);

  Atom lasting_atoms_;
  std::uint32_t lasting_constants_;
  LargeVector<std::uint32_t> uses_;  // by atom; those of a value also count for its attribute
  LargeVector<std::uint32_t> constant_uses_;
  LargeVector<std::uint32_t> places_;  // of each of the base's literals, in its list of occurrences
  std::vector<Atom> idle_;             // They had no use at some point since the last collection.
  std::vector<Atom> spare_atoms_;
  std::vector<std::vector<ClauseId>>
      spare_clauses_;  // by length, since each keeps its place among the literals
};

}  // namespace hornbook
