// What holds of a chainer whenever it has come to rest without a clash. A build with assertions checks it all
// after each run and each change of a small base, by counting afresh what the chainer keeps counted.
#include <fmt/format.h>

#include <algorithm>

#include <stdexcept>
#include <utility>
#include "engine/chainer.hpp"

namespace hornbook {

std::string_view Chainer::fault_in(ClauseId id) const {
  const ClauseState& state = clauses_[id];
  if (state.missing == 1 && state.slack == -1) return {};  // as when it has been removed
  ClauseState counted = first_clause_state(id);
  for (const Literal member : kb_->body(id)) {
    counted.missing -= holds(member) ? 1 : 0;
    counted.slack -= holds(~member) ? 1 : 0;
  }
  if (state.missing != counted.missing) return "it miscounts its true members";
  if (state.slack != counted.slack) return "it miscounts its false members";
  if (!is_met(id)) return {};
  if (kb_->clauses[id].is_never()) return "it is broken, and there is no clash";
  const bool has_fired = std::ranges::all_of(kb_->heads(id), [&](Literal head) { return holds(head); });
  return state.kind <= ClauseKind::Gate && !has_fired ? "it is met, and a head does not hold" : "";
}

std::string_view Chainer::fault_in(Atom atom, std::uint32_t live_clauses) const {
  const AtomState& state = atoms_[atom];
  const AtomInfo& info = kb_->atoms[atom];
  if (state.support != live_clauses && !semantics_.classical)
    return "it miscounts the clauses that can still fire";
  if (state.has_spread != (state.truth != Truth::Unknown)) return "its clauses have not been told of it";
  if (state.truth == Truth::Unknown)
    return state.support == 0 && !state.open ? "nothing keeps it from being ruled out" : "";
  if (state.cause == Cause::RuledOut && state.truth != Truth::False) return "it is true, and ruled out";
  if (info.is_attribute() && is_known(held(atom)) != (state.truth == Truth::True))
    return "its truth and its value disagree";
  if (info.kind == AtomKind::Value && state.truth == Truth::True &&
      kb_->value_key(held(info.owner())) != kb_->value_key(kb_->value(atom)))
    return "its attribute has another value";
  // After a change, an atom may outlast its reason.
  if (keeps_trail_ || state.cause != Cause::Fired) return {};
  const auto came_before = [&](Literal member) { return holds(member) && time(member.atom()) < state.time; };
  const ClauseId cause = reason(atom).clause();
  return std::cmp_less(std::ranges::count_if(kb_->body(cause), came_before), kb_->clauses[cause].need)
             ? "it came before its premises"
             : "";
}

std::string Chainer::broken_invariant() const {
  if (clash_) return {};
  if (!urgent_.empty() || !queue_.empty() || !invalidated_.empty()) return "work is left over";
  if (atoms_.size() != kb_->atoms.size() || clauses_.size() != kb_->clause_count())
    return "it is out of step with its base";
  std::vector<std::uint32_t> live_clauses(atoms_.size());
  for (ClauseId id{0}; id < clauses_.size(); ++id) {
    if (const std::string_view fault = fault_in(id); !fault.empty())
      return fmt::format("clause {}: {}", std::uint32_t{id}, fault);
    for (const Literal head : is_dead(id) ? std::span<const Literal>() : kb_->heads(id))
      live_clauses[head.atom()] += head.positive() ? 1U : 0U;
  }
  for (Atom atom{0}; atom < atoms_.size(); ++atom) {
    if (const std::string_view fault = fault_in(atom, live_clauses[atom]); !fault.empty())
      return fmt::format("atom {}: {}", std::uint32_t{atom}, fault);
  }
  return {};
}

void Chainer::assert_invariants() const {
#ifndef NDEBUG
  constexpr std::size_t kMostChecked = 1000;  // Else a change would cost as much as a run.
  const std::string fault = clauses_.size() <= kMostChecked ? broken_invariant() : "";
  if (!fault.empty()) throw std::logic_error("an invariant of the chainer is broken: " + fault);
#endif
}

}  // namespace hornbook
