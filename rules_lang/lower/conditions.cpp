#include "rules_lang/lower/conditions.hpp"

#include <algorithm>

namespace hornbook {

using Ref = Formula::Ref;

void Conditions::start(RuleId rule) {
  rule_ = rule;
  formula.clear();
}

Ref Conditions::read(const typed::Condition& condition) {
  using enum typed::Condition::Kind;
  const Span span = condition.span;
  std::vector<Ref> members;
  for (const typed::Condition& member : condition.members) members.push_back(read(member));
  const auto at_least = [&](std::size_t need) { return formula.at_least(need, members, span); };
  switch (condition.kind) {
    case Always: return condition.is_negated ? Formula::kFalse : Formula::kTrue;
    case Holds: return holds(condition.name, true, span);
    case HasValue:
    case Identity: return condition.is_negated ? ~any_value(condition) : any_value(condition);
    case Comparison: return comparison(*condition.comparison);
    case Known: return formula.leaf(amount(*condition.comparison), span, true);
    case Mention:
      if (condition.name.internal != Internal::Binder ||
          builder_->kb.predicates[condition.name.predicate].ranged_over)
        name(condition.name);
      return Formula::kTrue;
    case Not: return ~members[0];
    case All: return at_least(members.size());
    case Any: return at_least(1);
    case AtLeast: return at_least(condition.count);
    case AtMost: return ~at_least(condition.count + 1);
    case Exactly: return formula.all({at_least(condition.count), ~at_least(condition.count + 1)}, span);
    case Equivalent: return equivalence(members, span);
    case Implies: break;
  }
  for (std::size_t i = 0; i + 1 < members.size(); ++i) members[i] = ~members[i];
  return at_least(1);
}

Ref Conditions::read(const typed::Conclusion& stated) {
  const Ref ref = stated.value.empty() ? holds(stated.name, true, stated.span)
                                       : has_value(stated.name, stated.value[0], stated.span);
  return stated.positive ? ref : ~ref;
}

Computation Conditions::filled(const typed::Expression& expression) {
  Computation computation = expression.computation;
  for (Operation& each : computation.operations) {
    if (each.is_operand()) each.operand = name(expression.names[each.operand]).atom();
    if (each.is_variable()) each.operand = scope.term(expression.variables[each.operand]).id;
  }
  return computation;
}

// `<->` is associative, so a long chain can be folded into a shallow tree.
Ref Conditions::equivalence(std::span<const Ref> sides, Span span) {
  if (sides.size() == 1) return sides.front();
  const Ref left = equivalence(sides.first(sides.size() / 2), span);
  return formula.same(left, equivalence(sides.subspan(sides.size() / 2), span), span);
}

Ref Conditions::any_value(const typed::Condition& condition) {
  const bool is_identity = condition.kind == typed::Condition::Kind::Identity;
  std::vector<Ref> members;
  for (const typed::Argument& value : std::span(condition.values).subspan(is_identity ? 1 : 0)) {
    if (is_identity) {
      members.push_back(is_same(condition.values[0], value, condition.span));
    } else if (condition.name.type == Type::YesNo) {
      members.push_back(holds(condition.name, value.constant == Value(true), condition.span));
    } else {
      members.push_back(has_value(condition.name, value, condition.span));
    }
  }
  return formula.any(std::move(members), condition.span);
}

Body Conditions::body(Ref ref) {
  if (ref == Formula::kTrue) return {};
  if (ref == Formula::kFalse) return {1, {}};
  Body result;
  if (formula.is_leaf(ref) || formula.is_and(ref) || formula.is_or(ref)) {
    add_members(ref, !formula.is_or(ref), result.members);
    result.need = formula.is_or(ref) ? 1 : result.members.size();
  } else {
    for (const Ref member : formula.members(ref)) result.members.push_back(literal(member));
    result.need = formula.need(ref);
  }
  return result;
}

// An `and` inside an `and` needs no helper, nor an `or` inside an `or`.
void Conditions::add_members(Ref ref, bool conjunction, std::vector<Literal>& out) {
  if (conjunction ? formula.is_and(ref) : formula.is_or(ref)) {
    for (const Ref member : formula.members(ref)) add_members(member, conjunction, out);
  } else {
    out.push_back(literal(ref));
  }
}

Literal Conditions::literal(Ref ref) {
  if (formula.is_leaf(ref)) return formula.literal(ref);
  if (!formula.helper(ref).exists()) formula.helper(ref) = add_gate(body(ref));
  return formula.helper(ref);
}

}  // namespace hornbook
