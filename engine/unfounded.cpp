// Rules out cycles of names that nothing outside supports. Each open atom on a cycle remembers one clause
// that could found it, and is looked at again only when that clause loses a member: the source pointers of
// Simons, Niemelä and Soininen (2002).
#include <algorithm>
#include <utility>

#include "engine/chainer.hpp"

namespace hornbook {

void Chainer::lose(Atom atom) {
  if (is_lost_[atom] || truth(atom) != Truth::Unknown || atoms_[atom].open) return;
  is_lost_[atom] = true;
  foundation_[atom] = kNone;
  lost_.push_back(atom);
}

bool Chainer::rule_out_unfounded() {
  const auto undecided = [](const AtomState& state) { return state.truth == Truth::Unknown && !state.open; };
  if (!std::exchange(cycles_checked_, true)) {
    if (std::ranges::none_of(atoms_, undecided) || kb_->cycles().empty()) return false;
    foundation_.assign(atoms_.size(), kNone);
    blocked_.assign(clauses_.size(), 0);
    is_lost_.assign(atoms_.size(), false);
    const auto& cycles = kb_->cycles();
    for (Atom atom{0}; atom < atoms_.size(); ++atom) {
      if (cycles[atom] != kNone && undecided(atoms_[atom])) lose(atom);
    }
  }
  const auto shake = [&](ClauseId clause) {
    if (!std::exchange(clauses_[clause].founds, false)) return;
    for (const Literal head : heads(clause)) {
      if (head.positive() && foundation_[head.atom()] == clause) lose(head.atom());
    }
  };
  for (const Atom atom : suspects_) lose(atom);
  suspects_.clear();
  for (const ClauseId clause : shaken_) shake(clause);
  shaken_.clear();
  for (std::size_t i = 0; i < lost_.size(); ++i) {
    for (const ClauseId clause : kb_->watchers[Literal::of(lost_[i]).code]) {
      ++blocked_[clause];
      shake(clause);
    }
  }
  find_foundations();

  bool any = false;
  for (const Atom atom : lost_) {
    if (!is_lost_[atom]) continue;
    any = true;
    is_lost_[atom] = false;
    for (const ClauseId clause : kb_->watchers[Literal::of(atom).code]) --blocked_[clause];
    assign(Literal::of(atom, false), {Cause::RuledOut});
  }
  lost_.clear();
  return any;
}

void Chainer::find_foundations() {
  std::vector<Atom> found;
  const auto found_by = [&](Atom atom, ClauseId clause) {
    if (!is_lost_[atom]) return;
    is_lost_[atom] = false;
    foundation_[atom] = clause;
    clauses_[clause].founds = true;
    found.push_back(atom);
  };
  for (const Atom atom : lost_) {
    for (const ClauseId clause : kb_->clauses_for(Literal::of(atom))) {
      if (blocked_[clause] <= clauses_[clause].slack) found_by(atom, clause);
    }
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const ClauseId clause : kb_->watchers[Literal::of(found[i]).code]) {
      if (--blocked_[clause] != clauses_[clause].slack) continue;
      for (const Literal head : heads(clause)) {
        if (head.positive()) found_by(head.atom(), clause);
      }
    }
  }
}

}  // namespace hornbook
