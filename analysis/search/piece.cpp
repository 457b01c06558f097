#include "analysis/search/piece.hpp"

#include <algorithm>

namespace hornbook {
namespace {

Number size_of(const Number& number) { return std::max(number, -number); }

// The step of a result is how far it moves when an argument moves by its own.
Piece::Extended extended_call(const Function& row, const Piece::Extended& x, const Piece::Extended& y,
                              bool moves) {
  const std::array arguments{x.value, y.value};
  if (!std::ranges::all_of(arguments, is_known)) return {};
  Piece::Extended result{row.evaluate(arguments).value};
  const std::optional<Number> code = encoded(result.value);
  for (std::size_t place = 0; code && place < row.signature.arity; ++place) {
    const Piece::Extended& own = place == 0 ? x : y;
    if (own.step == Number()) continue;
    std::array moved = arguments;
    for (const Number& step : {own.step, -own.step}) {
      moved.at(place) = decoded(encoded(own.value).value_or(Number()) + step, type_of(own.value));
      if (!is_known(moved.at(place))) continue;
      result.step =
          std::max(result.step, size_of(encoded(row.evaluate(moved).value).value_or(*code) - *code));
    }
  }
  if (moves && row.notation == Notation::Rounding)
    result.step = std::max(result.step, encoded(y.value).value_or(Number()));
  return result;
}

}  // namespace

const Number& hair() {
  static const Number tiny = Number::parse("1e-45").value_or(Number());
  return tiny;
}

Piece::Piece(Case state, const Name& input, const std::vector<Atom>& watched)
    : state_(std::move(state)),
      session_(&state_.session()),
      kb_(&state_.kb()),
      input_(kb_->find(input)),
      own_(encoded(session_->value(input_)).value_or(Number())) {
  moves_[input_] = true;
  const auto is_moving = [&](Literal each) { return moves(each.atom()); };
  for (const Atom atom : watched) {
    const AtomInfo& info = kb_->atoms[atom];
    if (info.is_attribute()) moves(atom);
    if (info.is_attribute() && is_ordered(info.type) && !info.is_tally()) add_rivals(atom);
    if (info.kind == AtomKind::Value && moves(info.owner())) tests_.push_back(atom);
    if (info.kind == AtomKind::Comparison && std::ranges::count_if(kb_->body(info.clause()), is_moving) != 0)
      tests_.push_back(atom);
  }
  for (const auto& each : moves_) {
    if (!kb_->atoms[each.first].is_tally()) continue;
    for (const ClauseId clause : kb_->clauses_for(Literal::of(each.first))) {
      if (kb_->clauses[clause].kind == ClauseKind::Part &&
          session_->state().part(clause).state == Part::State::Open)
        open_parts_.emplace(each.first, kb_->amount(clause));
    }
  }
  own_outcomes_ = outcomes(own_, own_, {});
  for (std::size_t i = 0; i < tests_.size(); ++i) {
    const bool is_by_value = session_->truth(tests_[i]) != Truth::Unknown &&
                             session_->state().reason(tests_[i]).cause != Cause::RuledOut;
    const Atom name = kb_->subject(tests_[i]);
    is_opaque_ = is_opaque_ || (is_by_value && session_->truth(name) != Truth::Unknown && !own_outcomes_[i]);
  }
}

void Piece::add_rivals(Atom name) {
  const auto operand = [&](Atom atom) {
    return Operation{.kind = Operation::Kind::Operand, .type = kb_->atoms[name].type, .operand = atom};
  };
  std::vector<Operation> values;
  if (session_->is_answered(name)) values.push_back(operand(name));
  for (const ClauseId clause : clauses_about(*kb_, name)) {
    if (kb_->clauses[clause].kind > ClauseKind::Assign || !session_->state().is_met(clause)) continue;
    if (kb_->amount(clause) != kNone) values.push_back(operand(kb_->amount(clause)));
    for (const Literal head : kb_->heads(clause)) {
      if (head.positive() && head.atom() != name && kb_->subject(head.atom()) == name)
        values.push_back(Operation::of(kb_->value(head.atom())));
    }
  }
  const auto is_moving = [&](const Operation& each) { return each.is_operand() && moves(each.atom()); };
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (std::ranges::count_if(std::array{values[0], values[i]}, is_moving) != 0)
      rivals_.emplace_back(values[0], values[i]);
  }
}

bool Piece::is_rounded() const {
  const auto rounds = [&](Atom sum) { return std::ranges::any_of(kb_->operations(sum), &Operation::rounds); };
  return std::ranges::any_of(sums_, [&](Atom name) { return std::ranges::any_of(sums_for(name), rounds); }) ||
         std::ranges::any_of(tests_, [&](Atom test) {
           return kb_->atoms[test].kind == AtomKind::Comparison && rounds(test);
         });
}

// The one that gave the name its value, or those of a tally's parts, with kNone for a part that counts 1.
std::vector<Atom> Piece::sums_for(Atom name) const {
  if (kb_->is_computed(name)) return {name};
  std::vector<Atom> sums;
  if (kb_->atoms[name].is_tally()) {
    for (const ClauseId clause : kb_->clauses_for(Literal::of(name))) {
      if (kb_->clauses[clause].kind == ClauseKind::Part &&
          session_->state().part(clause).state != Part::State::Out)
        sums.push_back(kb_->amount(clause));
    }
    return sums;
  }
  const Reason reason = session_->origin(name);
  const ClauseId clause =
      reason.cause == Cause::Fired ? reason.clause() : session_->state().let_in_force(name);
  if (clause != kNone && kb_->amount(clause) != kNone) sums.push_back(kb_->amount(clause));
  return sums;
}

// Whether it is worked out from the input. Those that are go into `sums_`.
bool Piece::moves(Atom root) {
  for (std::vector<std::pair<Atom, bool>> open{{root, false}}; !open.empty();) {
    const auto [name, has_operands] = open.back();
    open.pop_back();
    if (!has_operands && !moves_.try_emplace(name, false).second) continue;
    if (!has_operands) open.emplace_back(name, true);
    for (const Atom sum : sums_for(name)) {
      for (const Operation& each : kb_->operations(sum)) {
        if (each.is_operand() && !has_operands) open.emplace_back(each.atom(), false);
        if (each.is_operand() && has_operands && moves_[each.atom()]) moves_[name] = true;
      }
    }
    if (has_operands && moves_[name]) sums_.push_back(name);
  }
  return moves_[root];
}

// First how each test comes out, and then whether each call that may have no result has one. A total that is
// still open stands at its lower bound, or at its upper one.
void Piece::add_outcomes(const Number& one, const Number& other, const Number& grain, bool is_high,
                         Outcomes& out) const {
  using Symbol = Rewriter::Symbol;
  Enclosures all;
  std::unordered_map<Atom, Symbol> known{
      {input_, all.between(std::min(one, other), std::max(one, other), grain)}};
  const std::function<Symbol(Atom)> operand = [&](Atom name) {
    if (const auto found = known.find(name); found != known.end()) return found->second;
    if (const std::optional<Number> code = encoded(session_->state().held(name))) return all.constant(*code);
    const std::optional<Bounds> bounds = session_->state().bounds(name);
    return bounds ? all.constant(is_high ? bounds->high : bounds->low) : Enclosures::kAnyValue;
  };
  for (const Atom name : sums_) {
    const Function& joiner = function(joiner_of(kb_->atoms[name].method));
    std::optional<Symbol> total;
    for (const Atom sum : sums_for(name)) {
      Symbol part = sum == kNone ? all.number(1) : all.of(kb_->computation(sum).operations, operand);
      if (open_parts_.contains({name, sum}))
        part = all.apply(is_high ? Primitive::Max : Primitive::Min, part, all.number(0));
      total = total ? all.call(joiner, *total, part) : part;
    }
    const bool has_value = session_->truth(name) == Truth::True || session_->state().bounds(name);
    known[name] = has_value ? total.value_or(Enclosures::kAnyValue) : Enclosures::kAnyValue;
  }
  for (const Atom test : tests_) {
    const bool is_value = kb_->atoms[test].kind == AtomKind::Value;
    const Symbol left =
        is_value ? operand(kb_->subject(test)) : all.of(kb_->computation(test).left(), operand);
    const Symbol right = is_value ? all.of(std::array{Operation::of(kb_->value(test))}, operand)
                                  : all.of(kb_->computation(test).right(), operand);
    out.push_back(
        all.outcome(is_value ? Comparator::Equal : kb_->computation(test).compares_by(), left, right));
  }
  for (const auto& [first, second] : rivals_)
    out.push_back(
        all.outcome(Comparator::Equal, all.of({&first, 1}, operand), all.of({&second, 1}, operand)));
  out.insert(out.end(), all.have_results.begin(), all.have_results.end());
}

Piece::Outcomes Piece::outcomes(const Number& one, const Number& other, const Number& grain) const {
  Outcomes all;
  add_outcomes(one, other, grain, false, all);
  if (!open_parts_.empty()) add_outcomes(one, other, grain, true, all);
  return all;
}

bool Piece::lasts(const Number& one, const Number& other, const Number& grain, Budget& budget) const {
  constexpr std::size_t kStepsOfSum = 40;
  budget.spend(kStepsOfSum * (sums_.size() + tests_.size()) + 1);
  return !is_opaque_ && outcomes(one, other, grain) == own_outcomes_;
}

// With a `grain`, only its multiples count. Without, every number does, and the steps only mark the places to
// try.
Number Piece::reach(Number at, const Number& step, const Number& end, const Number& grain,
                    Budget& budget) const {
  constexpr std::int64_t kGrowth = 8;
  for (Number count = -((at - end) / step).floor(); count >= Number(1) && at != end && budget.spend(0);) {
    const Number far = ((at / step).floor() + count) * step;
    const Number next = (end - far) / step < Number() ? end : far;
    const bool goes_on = lasts(grain == Number() ? at : at + step, next, grain, budget);
    if (goes_on) at = next;
    count = goes_on
                ? count * Number(2)
                : (count == Number(1) ? Number() : std::max((count / Number(kGrowth)).floor(), Number(1)));
  }
  return at;
}

Number Piece::reach(const Number& step, const Number& end, Budget& budget) const {
  return reach(own_, step, end, size_of(step), budget);
}

// Ever finer steps close in on it. Rules have simple numbers, so the simplest one left is soon the boundary.
Boundary Piece::boundary(const Number& end, Budget& budget) const {
  constexpr int kStages = 10;
  const Number sign(end < own_ ? -1 : 1);
  const Number tiny = sign * hair();
  if (!lasts(own_, own_ + tiny, {}, budget)) return {Outcome::Found, {own_, false}};
  const auto starts_at = [&](const Number& at) {
    return Boundary{Outcome::Found, {at, !lasts(at, at, {}, budget)}};
  };
  Number good = own_;
  Number step = sign / Number(100);
  Number guess;
  for (int stage = 1;; ++stage, step = step / Number(10'000)) {
    good = reach(good, step, end, {}, budget);
    if (good == end || !budget.spend(0)) return {};
    const Number bad = ((good / step).floor() + Number(1)) * step;
    const Number before = std::exchange(guess, simplest_between(std::min(good, bad), std::max(good, bad)));
    if ((guess - own_) * sign > Number() && (guess == good || lasts(good, guess - tiny, {}, budget)) &&
        !lasts(guess, guess + tiny, {}, budget))
      return starts_at(guess);
    if (stage == kStages)
      return guess == before && (guess - own_) * sign > Number() ? starts_at(guess)
                                                                 : Boundary{Outcome::Undecided, {bad}};
  }
}

std::unordered_map<Atom, Piece::Extended> Piece::extended(const Number& at) const {
  std::unordered_map<Atom, Extended> known{{input_, {decoded(at, kb_->atoms[input_].type)}}};
  const auto value_of = [&](Operations sum) {
    std::vector<std::pair<Extended, bool>> stack;  // with whether it moves
    for (const Operation& each : sum) {
      if (each.kind != Operation::Kind::Call) {
        const bool is_moving = each.is_operand() && known.contains(each.atom());
        stack.emplace_back(
            is_moving ? known[each.atom()]
                      : Extended{each.is_operand() ? session_->state().held(each.atom()) : each.constant},
            is_moving);
        continue;
      }
      const auto last = stack.back();
      if (function(each.callee).signature.arity == 2) stack.pop_back();
      auto& [first, is_moving] = stack.back();
      is_moving = is_moving || last.second;
      first = extended_call(function(each.callee), first, last.first, is_moving);
    }
    return stack.back().first;
  };
  for (const Atom name : sums_) {
    std::optional<Extended> total;
    for (const Atom sum : session_->truth(name) == Truth::True ? sums_for(name) : std::vector<Atom>()) {
      const Extended part = sum == kNone ? Extended{Number(1)} : value_of(kb_->computation(sum).operations);
      total = total ? extended_call(function(joiner_of(kb_->atoms[name].method)), *total, part, true) : part;
    }
    known[name] = total.value_or(Extended());
  }
  return known;
}

}  // namespace hornbook
