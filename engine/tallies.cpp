// Totals, counts and sums. Each keeps a running tally, and a change recounts only the parts that it touched.
#include <algorithm>

#include "engine/chainer.hpp"

namespace hornbook {

bool Chainer::is_part(ClauseId clause) const {
  const ClauseKind kind = clauses_[clause].kind;
  return kind == ClauseKind::Part ||
         (kind == ClauseKind::Waits && kb_->atoms[kb_->heads(clause)[0].atom()].is_tally());
}

Part Chainer::part(ClauseId clause) const {
  if (is_dead(clause)) return {};
  const Atom amount = kb_->amount(clause);
  const std::optional<Number> number = amount == kNone ? Number(1) : encoded(held(amount));
  if (!number || clauses_[clause].kind == ClauseKind::Waits) return {Part::State::Unbounded};
  return {is_met(clause) ? Part::State::In : Part::State::Open, *number};
}

void Chainer::start_tallies() {
  if (!kb_->has_tallies) return;
  tallies_.resize(kb_->attributes.size());
  parts_.resize(clauses_.size());
  for (ClauseId id{0}; id < clauses_.size(); ++id) {
    if (is_part(id)) touched_parts_.push_back(id);
  }
  for (const Attribute& attribute : kb_->attributes) {
    if (kb_->atoms[attribute.atom].is_tally()) make_due(attribute.atom);
  }
}

void Chainer::make_due(Atom total) {
  if (!std::exchange(tally_of(total).is_due, true)) due_tallies_.push_back(total);
}

void Chainer::note_for_tallies(Atom atom, bool is_undone) {
  for (const bool positive : {true, false}) {
    for (const ClauseId id : kb_->watchers[Literal::of(atom, positive).code]) {
      const ClauseKind kind = clauses_[id].kind;
      if (is_part(id)) touch_part(id, is_undone);
      if (kind == ClauseKind::Compute) reconsider(kb_->heads(id)[0].atom(), is_undone);
      if (kind == ClauseKind::Assign && kb_->rules[kb_->clauses[id].rule].kind == RuleKind::Let)
        invalidate_bounds(kb_->heads(id)[0].atom(), is_undone);
    }
  }
}

// What rested on the tally goes with any part of it.
void Chainer::touch_part(ClauseId clause, bool is_undone) {
  const Atom total = kb_->heads(clause)[0].atom();
  touched_parts_.push_back(clause);
  make_due(total);
  if (!is_undone || !std::exchange(tally_of(total).has_consequences, false)) return;
  invalidated_.push_back(total);
  invalidate_bounds(total, true);
}

void Chainer::remove_part(ClauseId clause) {
  touch_part(clause, true);
  tally_of(kb_->heads(clause)[0].atom()).tally.remove(std::exchange(parts_[clause], {}));
}

// The bounds of the number have changed, and so have those of each `let` that only names it.
void Chainer::invalidate_bounds(Atom number, bool is_undone, int aliases) {
  if (aliases > 2 * kMostAliases) return;
  for (const ClauseId id : kb_->watchers[Literal::of(number).code]) {
    const Clause& clause = kb_->clauses[id];
    if (clause.kind != ClauseKind::Compute && clause.kind != ClauseKind::Assign) continue;
    const Atom user = kb_->heads(id)[0].atom();
    const bool repeats = clause.kind == ClauseKind::Assign
                             ? kb_->rules[clause.rule].kind == RuleKind::Let && kb_->amount(id) == number
                             : kb_->repeated_by(user) == number;
    repeats ? invalidate_bounds(user, is_undone, aliases + 1) : reconsider(user, is_undone);
  }
}

void Chainer::reconsider(Atom comparison, bool is_undone) {
  if (kb_->atoms[comparison].kind != AtomKind::Comparison) return;
  if (is_undone && atoms_[comparison].cause == Cause::Bounded) invalidated_.push_back(comparison);
  if (!is_undone && truth(comparison) == Truth::Unknown) open_comparisons_.push_back(comparison);
}

// Whether any got its value.
bool Chainer::complete_tallies() {
  for (const ClauseId id : touched_parts_) {
    if (!is_part(id)) continue;  // It has been removed since.
    Tally& tally = tally_of(kb_->heads(id)[0].atom()).tally;
    tally.remove(parts_[id]);
    tally.add(parts_[id] = part(id));
  }
  touched_parts_.clear();
  bool any = false;
  for (const Atom total : due_tallies_) {
    if (!kb_->atoms[total].is_tally() || !std::exchange(tally_of(total).is_due, false)) continue;
    tally_of(total).has_consequences = true;
    if (truth(total) != Truth::Unknown) continue;
    if (const std::optional<Number> number = tallied(total)) {
      assign_value(total, decoded(*number, kb_->atoms[total].type), {Cause::Tallied});
      any = true;
    } else {
      invalidate_bounds(total, false);
    }
  }
  due_tallies_.clear();
  return any;
}

std::optional<Number> Chainer::tallied(Atom total) {
  Tally& tally = tally_of(total).tally;
  const Method method = kb_->atoms[total].method;
  if (tally.has_overflowed()) {
    tally = {};
    for (const ClauseId id : kb_->clauses_for(Literal::of(total))) tally.add(parts_[id]);
  }
  if (!tally.is_complete()) return std::nullopt;
  std::optional<Number> best;
  if (method == Method::Sum) {
    if (const std::optional<Bounds> exact = tally.bounds()) best = exact->low;
    return best;
  }
  for (const ClauseId id : kb_->clauses_for(Literal::of(total))) {
    const auto& [state, amount] = parts_[id];
    if (state == Part::State::In && (!best || (amount < *best) == (method == Method::Least))) best = amount;
  }
  return best;
}

ClauseId Chainer::let_in_force(Atom name) const {
  for (const ClauseId id : kb_->clauses_for(Literal::of(name))) {
    if (kb_->clauses[id].kind == ClauseKind::Assign &&
        kb_->rules[kb_->clauses[id].rule].kind == RuleKind::Let &&
        std::ranges::all_of(kb_->condition(id), [&](Literal member) { return holds(member); }))
      return id;
  }
  return kNone;
}

std::optional<Bounds> Chainer::bounds(Atom number) const {
  for (int aliases = 0; number != kNone && aliases <= 2 * kMostAliases; ++aliases) {
    const AtomInfo& info = kb_->atoms[number];
    if (info.method == Method::Sum) return tallies_[info.attribute_index()].tally.bounds();
    const ClauseId let = info.method == Method::Formula ? let_in_force(number) : kNone;
    number = let != kNone ? kb_->amount(let) : kb_->repeated_by(number);
  }
  return std::nullopt;
}

// This comes last, so that a proof has the tally's value wherever it can have it.
bool Chainer::settle_by_bounds() {
  const auto value_of = [&](Atom operand) -> const Value& { return held(operand); };
  bool any = false;
  for (const Atom comparison : std::exchange(open_comparisons_, {})) {
    if (kb_->atoms[comparison].kind != AtomKind::Comparison || truth(comparison) != Truth::Unknown) continue;
    const Computation& computation = kb_->computation(comparison);
    Operations open = computation.left();
    Comparator what = computation.compares_by();
    std::optional<Number> other = encoded(evaluate(computation.right(), value_of).value);
    if (!other) {
      other = encoded(evaluate(std::exchange(open, computation.right()), value_of).value);
      what = mirrored(what);
    }
    const std::optional<Bounds> range = bounds(lone_operand(open));
    if (const std::optional<bool> holds = other && range ? range->settle(what, *other) : std::nullopt) {
      assign(Literal::of(comparison, *holds), {Cause::Bounded, kb_->atoms[comparison].clause()});
      any = true;
    }
  }
  return any;
}

}  // namespace hornbook
