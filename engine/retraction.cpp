// Takes a fact back by running the counters in reverse. An atom that another clause still settles keeps its
// value, so the cost is what changes. That is safe only where nothing can support itself.
#include "engine/chainer.hpp"

namespace hornbook {

bool Chainer::take_back(Atom atom) {
  const std::vector<bool>& tangled = kb_->tangled();
  if (clash_ || tangled[atom]) return false;
  std::vector<Atom> doubtful{atom};
  atoms_[atom].cause = Cause::None;
  while (!doubtful.empty()) {
    const Atom next = doubtful.back();
    doubtful.pop_back();
    if (truth(next) == Truth::Unknown || is_still_settled(next)) continue;
    if (tangled[next]) return false;
    const Literal was = Literal::of(next, truth(next) == Truth::True);
    atoms_[next].truth = Truth::Unknown;
    atoms_[next].cause = Cause::None;
    for (const ClauseId id : kb_->watchers[was.code]) {
      if (clauses_[id].missing++ != 0) continue;
      for (const Literal head : heads(id)) doubtful.push_back(head.atom());
    }
    for (const ClauseId id : kb_->watchers[(~was).code]) {
      if (++clauses_[id].slack != 0) continue;
      for (const Literal head : heads(id)) {
        if (head.positive() && atoms_[head.atom()].support++ == 0) doubtful.push_back(head.atom());
      }
    }
  }
  return true;
}

bool Chainer::is_still_settled(Atom atom) {
  AtomState& state = atoms_[atom];
  if (state.cause == Cause::Given) return true;
  if (state.truth == Truth::False && state.support == 0 && !state.open) {
    state.cause = Cause::RuledOut;
    return true;
  }
  for (const ClauseId id : kb_->clauses_for(Literal::of(atom, state.truth == Truth::True))) {
    if (!is_met(id) || clauses_[id].kind == ClauseKind::Uncertain) continue;
    state.cause = Cause::Fired;
    state.source = id;
    return true;
  }
  return false;
}

}  // namespace hornbook
