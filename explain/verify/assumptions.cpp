#include "explain/verify/assumptions.hpp"

#include <algorithm>

#include "explain/verify/arithmetic.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kFewMembers = 64;

double degree_of(const Value& truth) {
  if (!is_known(truth)) return 0;
  return truth == Value(false) ? -1 : 1;
}

}  // namespace

const Claim* Assumptions::find(Atom atom) {
  const auto found = claims_.find(atom);
  if (found == claims_.end()) return nullptr;
  consulted_.insert(atom);
  return &found->second;
}

const Value& Assumptions::value(Atom name) {
  static const Value unknown;
  const Claim* claim = find(name);
  return claim == nullptr ? unknown : claim->value;
}

void Assumptions::add(const Claim& claim) {
  const auto [known, is_new] = claims_.try_emplace(claim.atom, claim);
  Claim& held = known->second;
  if (is_new || (is_known(claim.low) && is_known(held.value))) return;
  // Two comparisons may have been settled at different times. Both bounds hold.
  const bool both = is_known(claim.low) && is_known(held.low);
  held = both ? Claim{claim.atom,
                      {},
                      0,
                      replay(Operator::Max, claim.low, held.low),
                      replay(Operator::Min, claim.high, held.high)}
              : claim;
}

Value Assumptions::sum(Atom atom) {
  const Computation& computation = kb_->computation(atom);
  for (const Operation& operation : computation.operations) {
    if (operation.is_operand()) find(operation.atom());
  }
  const Values values = [&](Atom operand) { return value(operand); };
  if (!computation.comparator) return replay(computation.operations, values);
  const Value left = replay(computation.left(), values);
  const Value right = replay(computation.right(), values);
  if (!computation.is_of_texts() || !is_known(left) || !is_known(right))
    return replay(*computation.comparator, left, right);
  return replay(*computation.comparator, kb_->value_key(left), kb_->value_key(right));
}

Value Assumptions::by_bounds(const Computation& comparison) {
  for (const Operation& operation : comparison.operations) {
    const Claim* claim = operation.is_operand() ? find(operation.atom()) : nullptr;
    if (claim == nullptr || !is_known(claim->low)) continue;
    const Operations left = comparison.left();
    const Operations right = comparison.right();
    const bool is_left = left.size() == 1 && left.data() == &operation;
    if (!is_left && (right.size() != 1 || right.data() != &operation)) return {};
    const Value other = replay(is_left ? right : left, [&](Atom operand) { return value(operand); });
    const Comparator what = comparison.compares_by();
    const auto at = [&](const Value& end) {
      return is_left ? replay(what, end, other) : replay(what, other, end);
    };
    const bool may_meet = replay(Comparator::Less, claim->low, other) == Value(true) &&
                          replay(Comparator::Less, other, claim->high) == Value(true);
    return at(claim->low) == at(claim->high) && !(is_equality(what) && may_meet) ? at(claim->low) : Value();
  }
  return {};
}

double Assumptions::condition_degree(ClauseId clause) {
  double least = 1;
  for (const Literal member : kb_->condition(clause)) least = std::min(least, degree(member));
  return least;
}

Claim Assumptions::tally(Atom number) {
  Atom total = number;
  for (std::size_t steps = 0; total != kNone && !kb_->atoms[total].is_tally() && steps < kb_->atoms.size();
       ++steps) {
    const auto clauses = kb_->clauses_for(Literal::of(total));
    const auto let = std::ranges::find_if(clauses, [&](ClauseId id) {
      return kb_->clauses[id].kind == ClauseKind::Assign &&
             kb_->rules[kb_->clauses[id].rule].kind == RuleKind::Let && condition_degree(id) == 1;
    });
    total = let != clauses.end() ? kb_->amount(*let) : kb_->repeated_by(total);
  }
  Claim claim = total != kNone && kb_->atoms[total].is_tally() ? parts_of(total) : Claim();
  claim.atom = number;
  return claim;
}

Claim Assumptions::parts_of(Atom total) {
  const Method method = kb_->atoms[total].method;
  Claim claim{total, {}, 0, Number(), Number()};
  bool is_complete = true;
  for (const ClauseId id : kb_->clauses_for(Literal::of(total))) {
    const double condition = condition_degree(id);
    if (condition == -1) continue;
    const Value amount = kb_->amount(id) == kNone ? Number(1) : sum(kb_->amount(id));
    is_complete = is_complete && condition == 1;
    if (kb_->clauses[id].kind == ClauseKind::Waits || !is_known(amount) ||
        (!is_complete && method != Method::Sum))
      return {};
    if (method != Method::Sum) {
      claim.value = is_known(claim.value)
                        ? replay(method == Method::Least ? Operator::Min : Operator::Max, claim.value, amount)
                        : amount;
      continue;
    }
    claim.low =
        replay(Operator::Add, claim.low, condition == 1 ? amount : replay(Operator::Min, amount, Number()));
    claim.high =
        replay(Operator::Add, claim.high, condition == 1 ? amount : replay(Operator::Max, amount, Number()));
  }
  if (method != Method::Sum) return {total, claim.value};
  if (is_complete) claim.value = claim.low;
  return claim;
}

double Assumptions::settle(Atom comparison, const Value& truth) {
  if (is_known(truth)) compared_.push_back(Literal::of(comparison, std::get<bool>(truth)));
  return degree_of(truth);
}

double Assumptions::degree(Literal literal, bool negated) {
  if (!literal.positive()) return -degree(~literal, true);
  const Atom atom = literal.atom();
  const AtomInfo& info = kb_->atoms[atom];
  if (info.is_some()) return degree_of_some(atom, negated);
  if (info.kind == AtomKind::Helper) return degree(info.clause(), negated);
  if (info.kind == AtomKind::Amount) return is_known(sum(atom)) ? 1 : 0;
  if (info.kind == AtomKind::Comparison) {
    const Value truth = sum(atom);
    return settle(atom, is_known(truth) ? truth : by_bounds(kb_->computation(atom)));
  }
  const Claim* claim = find(atom);
  if (info.kind == AtomKind::Value && is_known(value(info.owner())))
    return settle(atom, kb_->find_value(info.owner(), value(info.owner())) == atom);
  if (!negated && doubted_.contains(atom)) return -1;
  if (claim == nullptr) return 0;
  // Evidence alone never makes a name true or false, however strong.
  constexpr double kShortOfSure = 1 - 1e-13;
  return is_known(claim->value) ? degree_of(claim->value) : claim->certainty * kShortOfSure;
}

// A `?_` may have a step of its own. If not, a few premises can make it true, and its other members cannot
// matter.
double Assumptions::degree_of_some(Atom some, bool negated) {
  if (find(some) != nullptr || (!negated && doubted_.contains(some))) return -1;
  const ClauseId gate = kb_->atoms[some].clause();
  if (kb_->body(gate).size() <= claims_.size() + doubted_.size() || kb_->body(gate).size() <= kFewMembers)
    return degree(gate, negated);
  double most = 0;
  for (const auto& [atom, claim] : claims_) {
    const Atom value =
        kb_->atoms[atom].is_attribute() && is_known(claim.value) ? kb_->find_value(atom, claim.value) : atom;
    if (value == kNone) continue;
    for (const Literal member : {Literal::of(value), Literal::of(value, false)}) {
      if (std::ranges::binary_search(kb_->watchers[member.code], gate))
        most = std::max(most, degree(member, negated));
    }
  }
  return most;
}

double Assumptions::degree(ClauseId clause, bool negated) {
  std::vector<double> members;
  for (const Literal member : kb_->body(clause)) members.push_back(degree(member, negated));
  const std::size_t need = kb_->clauses[clause].need;
  if (need == 0 || need > members.size()) return need == 0 ? 1 : -1;
  std::ranges::sort(members, std::greater{});
  return members[need - 1];
}

}  // namespace hornbook
