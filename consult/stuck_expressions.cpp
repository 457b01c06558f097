#include "consult/stuck_expressions.hpp"

#include <algorithm>

namespace hornbook {

bool StuckExpressions::is_stuck(Atom inner, std::vector<Atom>& open) const {
  if (inner == kNone || session_->truth(inner) == Truth::True) return false;
  const auto found = known_.find(inner);
  if (found == known_.end()) open.push_back(inner);
  return found != known_.end() && found->second;
}

bool StuckExpressions::judge(Atom atom, std::vector<Atom>& open) {
  const AtomInfo& info = kb_->atoms[atom];
  const Chainer& state = session_->state();
  if (info.input && !session_->is_answered(atom)) return false;
  if (info.is_list) return true;
  if (!info.is_attribute() && info.kind != AtomKind::Comparison && !info.is_scaffolding()) return false;
  const auto clauses = kb_->clauses_for(Literal::of(atom));
  bool any = false;
  if (info.kind == AtomKind::Comparison || kb_->is_computed(atom)) {
    for (const Literal operand : kb_->body(clauses[0])) any = is_stuck(operand.atom(), open) || any;
    return any || state.is_met(clauses[0]);
  }
  bool all = true;
  for (const ClauseId id : clauses) {
    if (state.is_dead(id) || (kb_->clauses[id].kind == ClauseKind::Waits && state.is_met(id))) continue;
    const bool waits = kb_->clauses[id].kind == ClauseKind::Waits;
    const bool stuck = is_stuck(waits ? kb_->body(id).back().atom() : kb_->amount(id), open);
    const auto condition = waits ? kb_->body(id).first(kb_->body(id).size() - 1) : kb_->condition(id);
    any = any ||
          (stuck && std::ranges::all_of(condition, [&](Literal member) { return session_->holds(member); }));
    all = all && (stuck || state.is_met(id));
  }
  const auto can_be_concluded = [&](Atom value) {
    return session_->truth(value) == Truth::Unknown && kb_->atoms[value].concluded;
  };
  return info.is_tally()
             ? any || std::ranges::all_of(clauses,
                                          [&](ClauseId id) { return state.is_dead(id) || state.is_met(id); })
             : all && (!info.is_attribute() ||
                       std::ranges::none_of(kb_->attribute(atom).values, can_be_concluded));
}

bool StuckExpressions::has(Atom sum) {
  if (session_->truth(sum) == Truth::True) return false;
  // A chain of `let`s may be too long to recurse on.
  for (std::vector<Atom> open(known_.contains(sum) ? 0 : 1, sum); !open.empty();) {
    const Atom top = open.back();
    const std::size_t height = open.size();
    known_.try_emplace(top, false);
    const bool stuck = judge(top, open);
    if (open.size() > height) continue;
    known_[top] = stuck;
    open.pop_back();
  }
  return known_[sum];
}

}  // namespace hornbook
