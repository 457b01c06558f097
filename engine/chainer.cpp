#include "engine/chainer.hpp"
#include "engine/scout.hpp"
#include "support/interruption.hpp"
#include "support/platform/threads.hpp"

namespace hornbook {

Chainer::AtomState Chainer::first_state(Atom atom) const {
  const AtomInfo& info = kb_->atoms[atom];
  return {.open = semantics_.classical || kb_->is_open(atom, semantics_.closed_world),
          .urgent = info.is_hidden() ||
                    (info.is_attribute() && !kb_->is_computed(atom) && info.method == Method::Stated)};
}

Chainer::ClauseState Chainer::first_clause_state(ClauseId id) const {
  const Clause& clause = kb_->clauses[id];
  const auto size = static_cast<std::int32_t>(clause.heads - clause.body);
  const auto need = static_cast<std::int32_t>(clause.need);
  if (semantics_.muted != nullptr && clause.kind != ClauseKind::Compute && (*semantics_.muted)[clause.rule])
    return {size + 1, -1, {}, clause.kind};
  const auto all_heads = kb_->heads(id);
  const bool ordinary = all_heads.size() == 1 && clause.kind <= ClauseKind::Gate;
  return {need - (clause.kind == ClauseKind::Forbidding ? 1 : 0), size - need,
          ordinary ? all_heads[0] : Literal{}, clause.kind};
}

void Chainer::reset() {
  stop_if_interrupted();
  *this = Chainer(*kb_, semantics_);
  reserve_pages(atoms_, kb_->atoms.size());
  for (Atom atom{0}; atom < kb_->atoms.size(); ++atom) atoms_.push_back(first_state(atom));
  reserve_pages(clauses_, kb_->clause_count());
  for (ClauseId id{0}; id < kb_->clause_count(); ++id) {
    kb_->prefetch_for_head(id, atoms_);
    if (clauses_.emplace_back(first_clause_state(id)).slack < 0 || semantics_.classical) continue;
    for (const Literal head : kb_->heads(id)) atoms_[head.atom()].support += head.positive() ? 1U : 0U;
  }
  held_.assign(kb_->attributes.size(), {});
  queue_.reserve(atoms_.size());
  for (Atom atom{0}; kb_->has_presence_tests && atom < kb_->atoms.size(); ++atom) {
    if (kb_->atoms[atom].internal == Internal::Presence) open_tests_.push_back(atom);
  }
  start_tallies();
}

void Chainer::start() {
  // Facts go before rules with nothing to wait for, since a fact is the shorter proof.
  for (const bool facts : {true, false}) {
    for (ClauseId id{0}; id < clauses_.size(); ++id) {
      if (clauses_[id].missing == 0 && (clauses_[id].kind == ClauseKind::Fact) == facts) fire(id);
    }
  }
  bool has_gap = false;
  for (Atom atom{0}; atom < atoms_.size(); ++atom) {
    rule_out_if_unsupported(atom);
    has_gap = has_gap || (atoms_[atom].open && atoms_[atom].truth == Truth::Unknown);
  }
  // What an unknown input leaves open will be searched for cycles.
  Background finding;
  if (has_gap && kb_->is_large() && !semantics_.classical) finding.start([this] { kb_->cycles(); });
  propagate();
}

void Chainer::assign(Literal literal, Reason reason) {
  assert(literal.atom() < atoms_.size() && reason.cause != Cause::None);
  AtomState& state = atoms_[literal.atom()];
  if (state.truth == Truth::Unknown) {
    state.truth = truth_of(literal.positive());
    state.cause = reason.cause;
    state.source = reason.source;
    if (keeps_trail_) trail_.push_back(literal);
    if (state.urgent || reason.cause == Cause::Excluded) {
      urgent_.push_back(literal);
    } else {
      queue_.push_back(literal);
    }
  } else if (state.truth != truth_of(literal.positive())) {
    if (!clash_) clash_ = {kNone, literal, reason};
  } else if (reason.cause == Cause::Given || reason.cause == Cause::Assumed) {
    state.cause = reason.cause;  // It must now outlast the rule that settled it first.
  }
}

void Chainer::assign_value(Atom attribute, const Value& value, Reason reason) {
  assert(is_known(value));
  if (const Atom listed = kb_->find_value(attribute, value); listed != kNone) {
    if (kb_->works_on_texts && kb_->asking(attribute).form == Declaration::Form::Text)
      typed_texts_[listed] = value;
    return assign(Literal::of(listed), reason);
  }
  Value& slot = held_[kb_->atoms[attribute].attribute_index()];
  if (!is_known(slot)) {
    slot = value;
    assign(Literal::of(attribute), reason);
  } else if (slot == value ||
             (!encoded(value) && kb_->value_key(attribute, slot) == kb_->value_key(attribute, value))) {
    assign(Literal::of(attribute), reason);
  } else if (!clash_) {
    clash_ = {kNone, Literal::of(attribute), reason, value};
  }
}

void Chainer::propagate() {
  drain();
  while (!clash_ && !semantics_.classical &&
         (complete_tallies() || rule_out_unfounded() || settle_by_bounds() || settle_absences()))
    drain();
  queue_.clear();
  next_ = 0;
  assert_invariants();
}

// Three misses lie between a literal and its clauses' counters. Each is started for one that is some way
// ahead.
void Chainer::warm_up(Literal farthest, Literal far, Literal near) const {
  prefetch(&atoms_[farthest.atom()]);
  kb_->watchers.prefetch(farthest.code);
  prefetch(kb_->watchers[far.code].data());
  for (const ClauseId id : kb_->watchers[near.code]) prefetch(&clauses_[id]);
  for (const ClauseId id : kb_->watchers[(~near).code]) prefetch(&clauses_[id]);
}

void Chainer::drain() {
  constexpr std::size_t kLead = 6;
  Scout scout;
  while (!clash_) {
    if (!urgent_.empty()) {
      const Literal literal = urgent_.back();
      urgent_.pop_back();
      process(literal);
    } else if (next_ < queue_.size()) {
      if (next_ + 4 * kLead < queue_.size()) {
        warm_up(queue_[next_ + 4 * kLead], queue_[next_ + 3 * kLead], queue_[next_ + 2 * kLead]);
        for (const ClauseId id : kb_->watchers[queue_[next_ + kLead].code]) {
          if (clauses_[id].only_head.exists()) prefetch(&atoms_[clauses_[id].only_head.atom()]);
        }
      } else if (kb_->is_large() && scout.follow(*kb_, queue_[next_])) {
        warm_up(scout.ahead(3 * Scout::kLead), scout.ahead(2 * Scout::kLead), scout.ahead(Scout::kLead));
      }
      process(queue_[next_++]);
    } else {
      return;
    }
  }
}

void Chainer::process(Literal literal) {
  assert(holds(literal) && !atoms_[literal.atom()].has_spread);
  atoms_[literal.atom()].time = clock_++;
  atoms_[literal.atom()].has_spread = true;
  if (!held_.empty() && literal.positive()) spread_value(literal.atom());
  if (kb_->has_tallies) note_for_tallies(literal.atom(), false);
  for (const ClauseId id : kb_->watchers[literal.code]) {
    ClauseState& clause = clauses_[id];
    if (--clause.missing > 0) continue;
    if (clause.missing == 0) {
      if (revises_) count_as_settler(id, 1);
      fire(id);
    } else if (clause.kind == ClauseKind::Forbidding && !clash_) {
      clash_ = {id};
    }
  }
  for (const ClauseId id : kb_->watchers[(~literal).code]) {
    ClauseState& clause = clauses_[id];
    if (clause.founds) shaken_.push_back(id);
    if (--clause.slack == -1) withdraw_support(id);
  }
}

// A value tells its attribute, and the attribute tells the other values: O(n) for n values.
void Chainer::spread_value(Atom atom) {
  const AtomInfo& info = kb_->atoms[atom];
  if (info.kind == AtomKind::Value && truth(info.owner()) == Truth::Unknown) {
    const auto typed = typed_texts_.find(atom);
    held_[kb_->atoms[info.owner()].attribute_index()] =
        typed == typed_texts_.end() ? kb_->value(atom) : typed->second;
    assign(Literal::of(info.owner()), {Cause::HasValue, atom});
  } else if (info.is_attribute()) {
    const Atom own = atoms_[atom].cause == Cause::HasValue ? reason(atom).atom() : kNone;
    for (const Atom value : kb_->attribute(atom).values) {
      if (value != own) assign(Literal::of(value, false), {Cause::Excluded, atom});
    }
  }
}

std::span<const Literal> Chainer::heads(ClauseId clause) const {
  const Literal& only = clauses_[clause].only_head;
  return only.exists() ? std::span(&only, 1) : kb_->heads(clause);
}

void Chainer::fire(ClauseId clause) {
  assert(clauses_[clause].missing <= 0);
  switch (clauses_[clause].kind) {
    case ClauseKind::Part:
    case ClauseKind::Uncertain: return;
    case ClauseKind::Waits: return demands_.push_back(clause);
    case ClauseKind::Assign:
      return assign_value(kb_->heads(clause)[0].atom(), held(kb_->amount(clause)), {Cause::Fired, clause});
    case ClauseKind::Compute: return compute(clause);
    case ClauseKind::Never:
      if (!clash_) clash_ = {clause};
      return;
    case ClauseKind::Forbidding:
      for (const Literal member : kb_->body(clause)) {
        if (kb_->can_be_forbidden(member) && !holds(member)) assign(~member, {Cause::Forbidden, clause});
      }
      return;
    case ClauseKind::Rule:
    case ClauseKind::Fact:
    case ClauseKind::Gate:
      for (const Literal head : heads(clause)) assign(head, {Cause::Fired, clause});
  }
}

void Chainer::compute(ClauseId clause) {
  const Atom result = kb_->heads(clause)[0].atom();
  const Value value =
      kb_->computation(result).evaluate([&](Atom operand) -> const Value& { return held(operand); }).value;
  if (const auto* comparison = std::get_if<bool>(&value)) {
    assign(Literal::of(result, *comparison), {Cause::Fired, clause});
  } else if (is_known(value)) {
    assign_value(result, value, {Cause::Fired, clause});
  }
}

void Chainer::withdraw_support(ClauseId clause) {
  for (const Literal head : heads(clause)) {
    if (!head.positive()) continue;
    assert(atoms_[head.atom()].support != 0 || semantics_.classical);
    --atoms_[head.atom()].support;
    rule_out_if_unsupported(head.atom());
  }
}

void Chainer::rule_out_if_unsupported(Atom atom) {
  const AtomState& state = atoms_[atom];
  if (state.support == 0 && !state.open && state.truth == Truth::Unknown)
    assign(Literal::of(atom, false), {Cause::RuledOut});
}

}  // namespace hornbook
