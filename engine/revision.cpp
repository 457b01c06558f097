// Changes a finished run: facts and clauses come and go, and only what rested on them is undone, by running
// the counters in reverse. What can still be settled then is settled again.
//
// Where nothing can support itself, an atom keeps its value while any clause still settles it (counting). In
// a recursive part that clause might rest on the atom, so there an atom goes with its recorded reason (delete
// and rederive). Motik, Nenov, Piro and Horrocks (2015) compare the two.
#include <algorithm>

#include "engine/chainer.hpp"

namespace hornbook {

// What is needed only for undoing is worked out at the first time that anything is undone.
void Chainer::prepare_revision() {
  if (std::exchange(revises_, true)) return;
  cycles_checked_ = true;
  settlers_.assign(2 * atoms_.size(), 0);
  foundation_.resize(atoms_.size(), kNone);
  is_lost_.resize(atoms_.size());
  blocked_.resize(clauses_.size());
  for (Atom atom{0}; atom < atoms_.size(); ++atom) {
    mark_recursion(atom);
    if (atoms_[atom].recursive_if_false && truth(atom) == Truth::Unknown) suspects_.push_back(atom);
  }
  for (ClauseId id{0}; id < clauses_.size(); ++id) {
    if (clauses_[id].missing <= 0) count_as_settler(id, 1);
  }
}

// Values and sums have one reason each, so they go with it too.
void Chainer::mark_recursion(Atom atom) {
  const bool has_one_reason =
      kb_->atoms[atom].is_attribute() || kb_->atoms[atom].kind == AtomKind::Comparison;
  atoms_[atom].recursive_if_true = has_one_reason || kb_->recursion().has(*kb_, Literal::of(atom));
  atoms_[atom].recursive_if_false = has_one_reason || kb_->recursion().has(*kb_, Literal::of(atom, false));
}

template <class Use>
void Chainer::for_each_conclusion(ClauseId clause, Use use) const {
  if (clauses_[clause].kind <= ClauseKind::Gate) std::ranges::for_each(heads(clause), use);
  if (!is_forbidding(clause)) return;
  for (const Literal member : kb_->body(clause)) {
    if (kb_->can_be_forbidden(member)) use(~member);
  }
}

// A `never` is also counted against its true members. That count is read only once they are no longer true.
void Chainer::count_as_settler(ClauseId clause, std::int32_t step) {
  for_each_conclusion(clause, [&](Literal conclusion) {
    settlers_[conclusion.code] += step;
    assert(settlers_[conclusion.code] >= 0);
  });
}

void Chainer::begin_change() {
  if (clash_) {
    prepare_revision();
    std::for_each(trail_.rbegin(), trail_.rend(), [&](Literal literal) { undo(literal.atom()); });
    clash_.reset();
    urgent_.clear();
  }
  keeps_trail_ = true;
  demands_.clear();
  trail_.clear();
  lost_values_.clear();
}

void Chainer::start_over() {
  reset();
  prepare_revision();
  for (Atom atom{0}; atom < atoms_.size(); ++atom) unsettled_.push_back(atom);
  for (ClauseId id{0}; id < clauses_.size(); ++id) {
    if (clauses_[id].missing == 0) met_on_arrival_.push_back(id);
  }
}

void Chainer::add_atom(Atom atom) {
  if (atom == atoms_.size()) {
    atoms_.emplace_back();
    settlers_.insert(settlers_.end(), {0, 0});
    foundation_.push_back(kNone);
    is_lost_.push_back(false);
  }
  atoms_[atom] = first_state(atom);
  mark_recursion(atom);
  if (kb_->atoms[atom].is_attribute()) {
    held_.resize(kb_->attributes.size());
    held_[kb_->atoms[atom].attribute_index()] = {};
    if (kb_->has_tallies) tallies_.resize(held_.size());
    if (kb_->has_tallies) tally_of(atom) = {};
  }
  unsettled_.push_back(atom);
}

void Chainer::add_clause(ClauseId id) {
  if (id == clauses_.size()) {
    clauses_.emplace_back();
    blocked_.push_back(0);
  }
  ClauseState& clause = clauses_[id] = first_clause_state(id);
  for (const Literal member : kb_->body(id)) {
    clause.missing -= holds(member) ? 1 : 0;
    clause.slack -= holds(~member) ? 1 : 0;
  }
  offer_support(id, clause.slack >= 0);
  if (kb_->has_tallies) parts_.resize(clauses_.size());
  if (is_part(id)) touch_part(id, true);
  if (clause.kind == ClauseKind::Assign && kb_->has_tallies)
    invalidate_bounds(kb_->heads(id)[0].atom(), false);
  if (clause.missing > 0) return;
  count_as_settler(id, 1);
  met_on_arrival_.push_back(id);
}

void Chainer::remove_clause(ClauseId id) {
  ClauseState& clause = clauses_[id];
  if (clause.missing <= 0) invalidate_conclusions(id, true);
  if (is_part(id)) remove_part(id);
  if (clause.kind == ClauseKind::Assign && kb_->has_tallies)
    invalidate_bounds(kb_->heads(id)[0].atom(), true);
  for (const Literal head : heads(id)) {
    if (!head.positive()) continue;
    AtomState& state = atoms_[head.atom()];
    state.support -= clause.slack >= 0 ? 1 : 0;
    if (state.truth == Truth::Unknown && (state.support == 0 || foundation_[head.atom()] == id))
      unsettled_.push_back(head.atom());
  }
  clause = {.missing = 1, .slack = -1};
}

void Chainer::withdraw(Atom atom) {
  AtomState& state = atoms_[atom];
  const bool open = first_state(atom).open;
  const bool was_given = state.cause == Cause::Given || state.cause == Cause::Assumed;
  if (!was_given && bool{state.open} == open) return;
  prepare_revision();
  state.open = open;
  if (was_given) {
    state.cause = Cause::None;
    invalidated_.push_back(atom);
  } else if (state.truth == Truth::Unknown) {
    unsettled_.push_back(atom);
  }
}

void Chainer::make_way_for(Literal literal) {
  if (!holds(~literal)) return;
  prepare_revision();
  undo(literal.atom());
}

void Chainer::undo_unsupported() {
  while (!invalidated_.empty()) {
    const Atom atom = invalidated_.back();
    invalidated_.pop_back();
    if (truth(atom) != Truth::Unknown && !is_still_settled(atom)) undo(atom);
  }
}

bool Chainer::is_still_settled(Atom atom) const {
  const AtomState& state = atoms_[atom];
  const Literal literal = Literal::of(atom, state.truth == Truth::True);
  if (state.cause == Cause::Given || state.cause == Cause::Assumed) return true;
  if (is_recursive(literal)) return false;
  if (settlers_[literal.code] > 0) return true;
  return !literal.positive() && ((state.support == 0 && !state.open) || is_excluded(atom));
}

bool Chainer::is_excluded(Atom atom) const {
  const Atom attribute = kb_->subject(atom);
  return attribute != atom && atoms_[attribute].truth == Truth::True && atoms_[attribute].has_spread;
}

void Chainer::undo(Atom atom) {
  AtomState& state = atoms_[atom];
  if (state.truth == Truth::Unknown) return;
  const Literal was = Literal::of(atom, state.truth == Truth::True);
  state.truth = Truth::Unknown;
  state.cause = Cause::None;
  unsettled_.push_back(atom);
  if (was.positive()) undo_value(atom);
  if (!std::exchange(state.has_spread, false)) return;
  if (kb_->has_tallies) note_for_tallies(atom, true);
  for (const ClauseId id : kb_->watchers[was.code]) {
    if (const std::int32_t missing = clauses_[id].missing++; missing <= 0)
      invalidate_conclusions(id, missing == 0);
  }
  for (const ClauseId id : kb_->watchers[(~was).code]) {
    if (const std::int32_t slack = ++clauses_[id].slack; slack <= 0) offer_support(id, slack == 0);
  }
}

void Chainer::undo_value(Atom atom) {
  const AtomInfo& info = kb_->atoms[atom];
  if (info.kind == AtomKind::Value) {
    if (atoms_[info.owner()].cause == Cause::HasValue && atoms_[info.owner()].source == atom)
      undo(info.owner());
  } else if (info.kind == AtomKind::Amount) {
    held_[info.attribute_index()] = {};
  } else if (info.is_attribute()) {
    lost_values_.emplace_back(atom, std::exchange(held_[info.attribute_index()], {}));
    for (const Atom value : kb_->attribute(atom).values) {
      const AtomState& state = atoms_[value];
      if (state.truth == Truth::False && (!state.recursive_if_false || state.cause == Cause::Excluded))
        invalidated_.push_back(value);
    }
  } else if (info.kind == AtomKind::Name) {
    lost_values_.emplace_back(atom, true);
  }
}

// The clause has lost a true member. With `is_unmet`, it now has too few.
void Chainer::invalidate_conclusions(ClauseId clause, bool is_unmet) {
  if (clauses_[clause].kind == ClauseKind::Compute)
    return invalidated_.push_back(kb_->heads(clause)[0].atom());
  if (clauses_[clause].kind == ClauseKind::Assign && reason(kb_->heads(clause)[0].atom()).source == clause)
    return invalidated_.push_back(kb_->heads(clause)[0].atom());
  for_each_conclusion(clause, [&](Literal conclusion) {
    const AtomState& state = atoms_[conclusion.atom()];
    const bool is_last = is_unmet && --settlers_[conclusion.code] == 0;
    const bool is_reason =
        (state.cause == Cause::Fired || state.cause == Cause::Forbidden) && state.source == clause;
    if (holds(conclusion) && (is_recursive(conclusion) ? is_reason : is_last))
      invalidated_.push_back(conclusion.atom());
  });
}

// The clause is new, or has lost a false member. With `is_alive`, it can now fire. In a recursive part even a
// dead one counts, since what keeps it dead may rest on its head being false.
void Chainer::offer_support(ClauseId clause, bool is_alive) {
  for (const Literal head : heads(clause)) {
    if (!head.positive()) continue;
    AtomState& state = atoms_[head.atom()];
    const bool is_first = is_alive && state.support++ == 0;
    if (state.truth == Truth::False && (state.recursive_if_false ? state.cause == Cause::RuledOut : is_first))
      invalidated_.push_back(head.atom());
  }
}

void Chainer::finish_change() {
  for (const Atom atom : unsettled_) settle_again(atom);
  for (const ClauseId id : met_on_arrival_) {
    if (clauses_[id].missing <= 0) fire(id);
    if (clauses_[id].missing < 0 && is_forbidding(id) && !clash_) clash_ = {id};
  }
  propagate();
  if (clash_) return;  // The next change starts from before this, and must then do the same.
  unsettled_.clear();
  met_on_arrival_.clear();
}

// The atom may have been given by now. Then a clause that says otherwise is a clash.
void Chainer::settle_again(Atom atom) {
  const AtomInfo& info = kb_->atoms[atom];
  if (info.is_tally()) return make_due(atom);
  if (info.internal == Internal::Presence) open_tests_.push_back(atom);
  if (info.kind == AtomKind::Comparison || kb_->is_computed(atom) || info.method == Method::Formula) {
    for (const ClauseId id : kb_->clauses_for(Literal::of(atom))) {
      if (is_met(id)) fire(id);
    }
    if (kb_->has_tallies) reconsider(atom, false);
    if (info.method != Method::Formula) return;
    if (kb_->has_tallies) invalidate_bounds(atom, false);
  }
  for (const Literal literal : {Literal::of(atom), Literal::of(atom, false)}) {
    if (settlers_[literal.code] > 0 && !holds(literal))
      assign(literal, is_recursive(literal) ? find_reason(literal) : Reason{Cause::Fired});
  }
  if (is_excluded(atom)) assign(Literal::of(atom, false), {Cause::Excluded, kb_->subject(atom)});
  rule_out_if_unsupported(atom);
  if (atoms_[atom].recursive_if_false && truth(atom) == Truth::Unknown) suspects_.push_back(atom);
}

Reason Chainer::find_reason(Literal literal) const {
  for (const ClauseId id : kb_->clauses_for(literal)) {
    if (is_met(id) && clauses_[id].kind < ClauseKind::Waits) return {Cause::Fired, id};
  }
  const auto nevers = kb_->watchers[(~literal).code];
  return {Cause::Forbidden, *std::ranges::find_if(nevers, [&](ClauseId id) {
            return is_forbidding(id) && clauses_[id].missing <= 0;
          })};
}

}  // namespace hornbook
