#include "engine/session.hpp"
#include "engine/certainty.hpp"

#include <algorithm>
#include <unordered_set>

namespace hornbook {

Session::Session(std::shared_ptr<const KnowledgeBase> base, Facts facts, Semantics semantics,
                 const Facts& withheld)
    : base_(std::move(base)),
      facts_(std::move(facts)),
      semantics_(std::move(semantics)),
      chainer_(*base_, semantics_),
      answered_(kb().atoms.size()) {
  chainer_.reset();
  std::unordered_set<Atom> informed;
  for (const Fact& fact : this->facts()) {
    const Atom name = kb().find(fact.name);
    if (!fact.excludes) set_answered(name, true);
    assign_fact(fact, name);
    if (const Atom list = kb().list_closed_by(fact, name); list != kNone && closers_[list]++ == 0)
      assign(list, true, Cause::Given);
    if (!kb().defaulted.empty() && kb().sets_default_aside(fact, name)) informed.insert(name);
  }
  for (std::size_t i = 0; semantics_.supplied && i < semantics_.supplied->size(); ++i)
    assign((*semantics_.supplied)[i].first, (*semantics_.supplied)[i].second, Cause::Given);
  for (const Fact& fact : withheld) {
    if (const Atom name = kb().find(fact.name); kb().sets_default_aside(fact, name)) informed.insert(name);
    if (kb().atoms[kb().find(fact.name)].method == Method::Formula) chainer_.keep_open(kb().find(fact.name));
    // Rules may still rule out what is given as false, but it is never "not given".
    const Literal literal = kb().literal_of(fact);
    if (literal.exists() && (kb().kept_open_by(fact) != kNone || !kb().atoms[literal.atom()].concluded))
      chainer_.keep_open(literal.atom());
  }
  for (const Atom name : kb().defaulted) {
    if (const Value& fallback = default_taken(name, informed.contains(name)); is_known(fallback))
      assign(name, fallback, Cause::Assumed);
  }
  for (const Atom list : kb().list_atoms) {
    const auto closes = [&](const Fact& fact) {
      return kb().list_closed_by(fact, kb().find(fact.name)) == list;
    };
    if (is_assumed_empty(list) && std::ranges::none_of(withheld, closes)) assign(list, true, Cause::Assumed);
  }
  await_answers(withheld);
  chainer_.start();
  read_certainties();
}

void Session::read_certainties() {
  while (consistent() && !chainer_.due_certainties().empty()) {
    const Certainties certainties(*this);
    std::vector<Number> numbers;
    for (const Atom reading : chainer_.due_certainties()) {
      double strongest = -1;
      for (const ClauseId id : kb().clauses_for(Literal::of(reading)))
        strongest = std::max(strongest, certainties.condition(id));
      numbers.push_back(Number::parse(certainty_text(strongest + 0.0)).value_or(Number()));
    }
    chainer_.settle_certainties(numbers);
  }
}

void Session::await_answers(const Facts& withheld) {
  if (!kb().has_presence_tests) return;
  std::vector<Atom> inputs;
  for (const Fact& fact : withheld) {
    inputs.push_back(kb().find(fact.name));
    if (const Atom list = kb().list_closed_by(fact, inputs.back()); list != kNone) inputs.push_back(list);
  }
  for (Atom atom{0}; semantics_.defaults_wait && atom < kb().atoms.size(); ++atom) {
    if (kb().atoms[atom].kind == AtomKind::Name && kb().atoms[atom].input && !is_answered(atom))
      inputs.push_back(atom);
  }
  chainer_.await(std::move(inputs));
}

const Facts& Session::facts() const {
  if (!facts_) facts_ = store_.in_order();
  return *facts_;
}

Facts Session::facts_about(Atom name) const {
  Facts found;
  if (has_store_) {
    store_.for_each_about(name, [&](const Fact& fact) { found.push_back(fact); });
  } else {
    std::ranges::copy_if(facts(), std::back_inserter(found),
                         [&](const Fact& fact) { return kb().find(fact.name) == name; });
  }
  return found;
}

const Value& Session::default_taken(Atom name, bool is_informed) const {
  static const Value none;
  const bool waits = semantics_.classical || (semantics_.defaults_wait && !is_answered(name));
  return is_informed || waits || !kb().atoms[name].input ? none : kb().asking(name).fallback;
}

std::size_t Session::closers_of(Atom list) const {
  const auto found = closers_.find(list);
  return found == closers_.end() ? 0 : found->second;
}

// In a closed world, that is a list's default.
bool Session::is_assumed_empty(Atom list) const {
  return semantics_.closed_world && closers_of(list) == 0 && (!semantics_.defaults_wait || is_answered(list));
}

void Session::count_closer(const Fact& fact, Atom name, bool adds) {
  const Atom list = kb().list_closed_by(fact, name);
  if (list != kNone && (adds ? closers_[list]++ : --closers_[list]) == 0) touch(list);
}

void Session::assign_fact(const Fact& fact, Atom name) {
  if (!is_known(fact.value) || kb().atoms[name].is_list) return;
  if (fact.is_certain() && !fact.excludes)
    return assign(name, fact.value, fact.is_assumed ? Cause::Assumed : Cause::Given);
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

void Session::begin_change() {
  if (!has_store_) {
    const Facts first = facts();
    for (const Fact& fact : first) store_.add(kb().find(fact.name), fact);
    has_store_ = true;
    if (!consistent()) {
      chainer_.start_over();
      touched_ = kb().defaulted;
      for (const Atom list : kb().list_atoms) touch(list);
      for (const Fact& fact : first) touch(kb().find(fact.name));
    }
  } else if (consistent()) {
    touched_.clear();
  }
  chainer_.begin_change();
}

void Session::drop(Atom name, Facts& dropped) {
  facts_.reset();
  has_new_facts_ = true;
  const std::size_t before = dropped.size();
  store_.take(name, dropped);
  for (const Fact& fact : std::span(dropped).subspan(before)) count_closer(fact, name, false);
  if (name < answered_.size()) set_answered(name, false);
  touch(name);
}

void Session::add(Fact fact, Atom name) {
  facts_.reset();
  has_new_facts_ = true;
  if (name >= answered_.size()) answered_.resize(kb().atoms.size());
  if (!fact.excludes) set_answered(name, true);
  count_closer(fact, name, true);
  store_.add(name, std::move(fact));
  if (touched_.empty() || touched_.back() != name) touch(name);
}

// Each known fact about the name, or else its default, which has no fact.
template <class Use>
void Session::for_each_statement(Atom name, Use use) const {
  bool is_informed = false;
  store_.for_each_about(name, [&](const Fact& fact) {
    if (is_known(fact.value)) use(fact.value, &fact);
    is_informed = is_informed || kb().sets_default_aside(fact, name);
  });
  if (const Value& fallback = default_taken(name, is_informed); is_known(fallback)) use(fallback, nullptr);
}

void Session::finish_change() {
  if (std::exchange(has_new_facts_, false)) chainer_.withdraw_absences();
  await_answers({});
  for (const Atom name : touched_) withdraw(name);
  for (const Atom name : touched_)
    for_each_statement(name, [&](const Value& value, const Fact* fact) { make_way_for(name, value, fact); });
  chainer_.undo_unsupported();
  for (const Atom name : touched_) {
    for_each_statement(name, [&](const Value& value, const Fact* fact) {
      fact != nullptr ? assign_fact(*fact, name) : assign(name, value, Cause::Assumed);
    });
    if (kb().atoms[name].is_list && (closers_of(name) != 0 || is_assumed_empty(name)))
      assign(name, true, closers_of(name) != 0 ? Cause::Given : Cause::Assumed);
  }
  chainer_.finish_change();
  read_certainties();
}

void Session::withdraw(Atom name) {
  chainer_.withdraw(name);
  if (!kb().atoms[name].is_attribute()) return;
  for (const Atom value : kb().attribute(name).values) chainer_.withdraw(value);
}

void Session::make_way_for(Atom name, const Value& value, const Fact* fact) {
  const auto* truth = std::get_if<bool>(&value);
  const Atom atom =
      truth != nullptr || kb().atoms[name].method == Method::Formula ? name : kb().find_value(name, value);
  if (atom == kNone || kb().atoms[name].is_list) return;
  if (fact != nullptr && !fact->is_certain()) {
    chainer_.make_way_for(Literal::of(atom));
    chainer_.keep_open(atom);
  } else {
    chainer_.make_way_for(Literal::of(atom, truth != nullptr ? *truth : fact == nullptr || !fact->excludes));
  }
}

Changes Session::changes() const {
  const std::unordered_set<Atom> edited(touched_.begin(), touched_.end());
  std::unordered_set<Atom> regained;
  Changes changes;
  for (const auto& [name, was] : chainer_.lost_values()) {
    if (!kb().atoms[name].is_public()) continue;
    if (value(name) == was) {
      regained.insert(name);
    } else if (!edited.contains(name)) {
      changes.removed.push_back({kb().name(name), was});
    }
  }
  for (const Literal literal : chainer_.trail()) {
    const Atom name = literal.atom();
    if (literal.positive() && kb().atoms[name].is_public() && !edited.contains(name) &&
        !regained.contains(name))
      changes.added.push_back({kb().name(name), value(name)});
  }
  return changes;
}

Value Session::value(const Target& target, Atom name) const {
  if (!is_known(target.value)) return value(name);
  if (const Atom listed = kb().find_value(name, target.value); listed != kNone) return value(listed);
  if (truth(name) == Truth::True)
    return kb().value_key(name, value(name)) == kb().value_key(name, target.value);
  if (kb().atoms[name].method != Method::Stated) return has_no_value(name) ? Value(false) : Value();
  const bool waits = is_kept_open(name);
  return kb().atoms[name].input || kb().is_computed(name) || waits ? Value() : Value(false);
}

Value Session::value(Atom atom) const {
  if (kb().atoms[atom].is_attribute()) return chainer_.held(atom);
  return truth(atom) == Truth::Unknown ? Value() : Value(truth(atom) == Truth::True);
}

Reason Session::origin(Atom name) const {
  const Reason reason = chainer_.reason(name);
  return reason.cause == Cause::HasValue ? chainer_.reason(reason.atom()) : reason;
}

bool Session::has_live_clause(Atom name) const {
  return !std::ranges::all_of(kb().clauses_for(Literal::of(name)),
                              [&](ClauseId id) { return chainer_.is_dead(id); });
}

bool Session::is_kept_open(Atom name) const {
  return (!kb().lists.empty() || !kb().lookups.empty()) && has_live_clause(name);
}

bool Session::is_left_out(Atom goal) const {
  const Atom condition = kb().atoms[goal].relational ? kb().goal_condition(goal) : kNone;
  return condition != kNone && truth(condition) == Truth::False;
}

Truth Session::is_shown(Atom goal) const {
  const std::optional<Atom> when = kb().shown_when(goal);
  if (!when) return Truth::True;
  return *when == kNone ? Truth::False : truth(*when);
}

bool Session::has_no_value(Atom name) const {
  const AtomInfo& info = kb().atoms[name];
  if (!info.is_attribute() || truth(name) == Truth::True || kb().is_computed(name)) return false;
  if (info.method == Method::Formula) return truth(name) == Truth::False;
  if (info.is_tally()) return info.method != Method::Sum && !has_live_clause(name);
  if ((info.input && kb().asking(name).choices.empty()) || is_kept_open(name)) return false;
  return std::ranges::all_of(kb().attribute(name).values,
                             [&](Atom value) { return truth(value) == Truth::False; });
}

}  // namespace hornbook
