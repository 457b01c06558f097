#include "engine/session.hpp"

#include <algorithm>
#include <unordered_set>

namespace hornbook {

Session::Session(std::shared_ptr<const KnowledgeBase> base, Facts facts, Semantics semantics)
    : base_(std::move(base)),
      facts_(std::move(facts)),
      semantics_(std::move(semantics)),
      chainer_(*base_, semantics_) {
  run();
}

void Session::run() {
  chainer_.reset();
  answered_.assign(kb().atoms.size(), false);
  std::unordered_set<Atom> informed;
  for (const Fact& fact : facts_) {
    const Atom name = kb().find(fact.name);
    add(fact, name);
    if (is_known(fact.value) && !kb().defaulted.empty()) informed.insert(name);
  }
  for (const Atom name : kb().defaulted) {
    if (semantics_.classical || informed.contains(name) || (semantics_.defaults_wait && !answered_[name]))
      continue;
    assign(name, kb().asking(name).fallback, Cause::Assumed);
  }
  chainer_.start();
}

void Session::add(const Fact& fact, Atom name) {
  if (!fact.excludes) answered_[name] = true;
  if (!is_known(fact.value)) return;
  if (fact.is_certain() && !fact.excludes) return assign(name, fact.value, Cause::Given);
  const Literal literal = kb().literal_of(fact);
  if (!literal.exists()) return;
  if (fact.is_certain()) {
    chainer_.assign(literal, {Cause::Given});
  } else {
    chainer_.keep_open(literal.atom());
  }
}

void Session::assign(Atom name, const Value& value, Cause cause) {
  if (const auto* truth = std::get_if<bool>(&value)) {
    chainer_.assign(Literal::of(name, *truth), {cause});
  } else {
    chainer_.assign_value(name, value, {cause});
  }
}

// Knowing more of such an input never overturns anything: no default gives way, and nothing was ruled out for
// want of it.
bool Session::is_plain_input(Atom name) const {
  const AtomInfo& info = kb().atoms[name];
  return info.input && kb().is_open(name, semantics_.closed_world) && !is_known(kb().asking(name).fallback);
}

void Session::give(const Fact& fact) {
  const Atom name = kb().find(fact.name);
  facts_.push_back(fact);
  if (!consistent() || !is_plain_input(name)) return run();
  add(fact, name);
  chainer_.propagate();
}

void Session::retract(const Name& name) {
  if (std::erase_if(facts_, [&](const Fact& fact) { return fact.name == name; }) == 0) return;
  const Atom atom = kb().find(name);
  answered_[atom] = false;
  if (!is_plain_input(atom) || !chainer_.take_back(atom)) run();
}

Value Session::value(Atom atom) const {
  if (kb().atoms[atom].is_attribute()) return chainer_.held(atom);
  return truth(atom) == Truth::Unknown ? Value() : Value(truth(atom) == Truth::True);
}

Reason Session::origin(Atom name) const {
  const Reason reason = chainer_.reason(name);
  return reason.cause == Cause::HasValue ? chainer_.reason(reason.source) : reason;
}

bool Session::has_no_value(Atom name) const {
  const AtomInfo& info = kb().atoms[name];
  if (!info.is_attribute() || truth(name) == Truth::True || kb().is_computed(name)) return false;
  if (info.input && kb().asking(name).choices.empty()) return false;
  return std::ranges::all_of(kb().attribute(name).values,
                             [&](Atom value) { return truth(value) == Truth::False; });
}

}  // namespace hornbook
