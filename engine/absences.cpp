// `x has a value` comes true like any conclusion. It is false once x has come to rest without one: when
// chaining has stopped, and no test that is still open could set it going again on the way to x.
// `certainty of x` is read at that same point.
#include <algorithm>

#include "engine/chainer.hpp"

namespace hornbook {

// A lookup that has found its name has a second clause.
bool Chainer::is_unanswered(ClauseId demand) const {
  const Literal lookup = kb_->heads(demand)[0];
  const auto waits = [&](ClauseId id) { return clauses_[id].kind == ClauseKind::Waits; };
  return kb_->clauses_for(~lookup).empty() && std::ranges::all_of(kb_->clauses_for(lookup), waits);
}

// Those that an open test or an awaited input may yet settle.
std::vector<bool> Chainer::unsettled_atoms() const {
  std::vector<bool> may_change(atoms_.size());
  std::vector<Atom> open = open_tests_;
  const auto reach = [&](Atom atom) {
    if (truth(atom) == Truth::Unknown && !may_change[atom]) open.push_back(atom);
    may_change[atom] = true;
  };
  const auto may_come = [&](Literal operand) { return holds(operand) || may_change[operand.atom()]; };
  const auto pass_on = [&](ClauseId id) {
    const bool is_formula =
        clauses_[id].kind == ClauseKind::Compute && kb_->atoms[heads(id)[0].atom()].is_attribute();
    if (is_dead(id) || (is_formula && !std::ranges::all_of(kb_->body(id), may_come))) return;
    for (const Literal each : is_forbidding(id) ? kb_->body(id) : heads(id)) reach(each.atom());
  };
  std::ranges::for_each(awaited_, reach);
  while (!open.empty()) {
    const Atom atom = open.back();
    open.pop_back();
    if (kb_->subject(atom) != atom) reach(kb_->subject(atom));
    if (kb_->atoms[atom].is_attribute()) std::ranges::for_each(kb_->attribute(atom).values, reach);
    for (const bool positive : {true, false})
      std::ranges::for_each(kb_->watchers[Literal::of(atom, positive).code], pass_on);
  }
  return may_change;
}

bool Chainer::settle_absences() {
  due_certainties_.clear();
  std::erase_if(open_tests_, [&](Atom test) {
    return kb_->atoms[test].internal != Internal::Presence || truth(test) != Truth::Unknown;
  });
  if (open_tests_.empty() || std::ranges::any_of(demands_, [&](ClauseId id) { return is_unanswered(id); }))
    return false;
  const std::vector<bool> may_change = unsettled_atoms();
  const std::size_t before = assumed_tests_.size();
  for (const Atom test : open_tests_) {
    if (may_change[test]) continue;
    if (kb_->atoms[test].is_certainty()) {
      due_certainties_.push_back(test);
    } else {
      assumed_tests_.push_back(test);
      assign(Literal::of(test, false), {Cause::Assumed});
    }
  }
  return assumed_tests_.size() != before;
}

void Chainer::settle_certainties(const std::vector<Number>& numbers) {
  for (std::size_t i = 0; i < numbers.size(); ++i)
    assign_value(assumed_tests_.emplace_back(due_certainties_[i]), numbers[i], {Cause::Assumed});
  propagate();
}

void Chainer::withdraw_absences() {
  for (const Atom test : std::exchange(assumed_tests_, {})) {
    if (kb_->atoms[test].internal == Internal::Presence) withdraw(test);
  }
}

}  // namespace hornbook
