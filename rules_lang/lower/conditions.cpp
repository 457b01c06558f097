#include "rules_lang/lower/conditions.hpp"

#include <algorithm>

#include "rules_lang/check/comparisons.hpp"

namespace hornbook {

using Ref = Formula::Ref;

void Conditions::start(RuleId rule) {
  rule_ = rule;
  formula.clear();
}

std::vector<Ref> Conditions::read_all(Node first) {
  std::vector<Ref> members;
  for (Node member = first; member; ++member) members.push_back(read(member));
  return members;
}

Ref Conditions::read(Node condition) {
  const Span span = condition.span();
  switch (condition.kind()) {
    case Syntax::True: return Formula::kTrue;
    case Syntax::False: return Formula::kFalse;
    case Syntax::Not: return ~read(condition.first());
    case Syntax::And: return formula.all(read_all(condition.first()), span);
    case Syntax::Or: return formula.any(read_all(condition.first()), span);
    case Syntax::Iff: return equivalence(read_all(condition.first()), span);
    case Syntax::Comparison: return comparison(condition);
    case Syntax::Threshold:
      return formula.at_least(std::stoul(number_of(condition.first()).text()),
                              read_all(condition.first().next()), span);
    case Syntax::Implies: {
      std::vector<Ref> members = read_all(condition.first());
      for (std::size_t i = 0; i + 1 < members.size(); ++i) members[i] = ~members[i];
      return formula.any(std::move(members), span);
    }
    default:
      return for_some(
          condition, [&](Atom atom) { return formula.leaf(Literal::of(atom), span); }, condition);
  }
}

// `<->` is associative, so a long chain can be folded into a shallow tree.
Ref Conditions::equivalence(std::span<const Ref> sides, Span span) {
  if (sides.size() == 1) return sides.front();
  const Ref left = equivalence(sides.first(sides.size() / 2), span);
  return formula.same(left, equivalence(sides.subspan(sides.size() / 2), span), span);
}

// Tests the atom that `name` stands for, or with `?_`, whether any of the atoms that fit passes.
Ref Conditions::for_some(Node name, const std::function<Ref(Atom)>& test, Node whole) {
  if (name.is_word()) return test(scope.atom(name));
  const Pattern pattern = scope.pattern(name);
  std::vector<std::uint32_t> tuple{pattern.predicate};
  for (const Term& term : pattern.terms)
    tuple.push_back(term.kind == Term::Kind::Anything ? kNone : scope.constant(term));
  if (std::ranges::count(tuple, kNone) == 0) return test(draft_->instance(tuple, name.span().begin));

  const bool shareable = name == whole;
  if (const auto known = some_.find(tuple); shareable && known != some_.end()) {
    return formula.leaf(known->second, whole.span());
  }
  std::vector<Ref> members;
  for (const Atom atom : matches_(tuple)) members.push_back(test(atom));
  const Ref some = formula.any(std::move(members), whole.span());
  if (!shareable || some == Formula::kFalse) return some;
  return formula.leaf(some_.emplace(std::move(tuple), literal(some)).first->second, whole.span());
}

Ref Conditions::comparison(Node node) {
  const Comparison comparison(node, *draft_);
  if (comparison.kind == Comparison::Kind::Numeric) return numeric(node);
  const auto any_value = [&](const std::function<Ref(Node)>& test) {
    std::vector<Ref> members;
    for (const Node value : comparison.values) members.push_back(test(value));
    return formula.any(std::move(members), node.span());
  };
  const auto is_same = [&](Node value) {
    const bool same = scope.constant(scope.term(comparison.left)) == scope.constant(scope.term(value));
    return same ? Formula::kTrue : Formula::kFalse;
  };
  const auto has_any = [&](Atom atom) {
    return any_value([&](Node value) { return has_value(atom, value, node.span()); });
  };
  const Ref holds = comparison.kind == Comparison::Kind::Identity ? any_value(is_same)
                                                                  : for_some(comparison.left, has_any, node);
  return comparison.negated ? ~holds : holds;
}

Ref Conditions::has_value(Atom atom, Node value, Span span) {
  const KnowledgeBase& kb = draft_->kb;
  const Type type = kb.atoms[atom].type;
  if (type == Type::YesNo) return formula.leaf(Literal::of(atom, yes_or_no(value).value_or(false)), span);
  return leaf(draft_->has_value(atom, scope.value(value, type), span, rule_), span);
}

Ref Conditions::numeric(Node node) {
  bool all_numbers = true;
  Computation computation = computation_of(node, [&](Node leaf) -> Operation {
    if (!leaf.is(Syntax::Variable)) return {Operator::Operand, scope.atom(leaf)};
    const Value value = scope.value(leaf, Type::Number);
    all_numbers = all_numbers && is_known(value);
    return {Operator::Constant, kNone, is_known(value) ? std::get<Number>(value) : Number()};
  });
  return all_numbers ? leaf(draft_->comparison(std::move(computation), rule_), node.span()) : Formula::kFalse;
}

Ref Conditions::leaf(Literal literal, Span span) {
  if (literal.atom() == kAlways.atom()) return literal == kAlways ? Formula::kTrue : Formula::kFalse;
  return formula.leaf(literal, span, draft_->kb.atoms[literal.atom()].kind == AtomKind::Comparison);
}

void Conditions::add_let(Node statement) {
  const auto operand = [&](Node leaf) { return Operation{Operator::Operand, scope.atom(leaf)}; };
  Computation computation = computation_of(statement.first().next(), operand);
  const Atom name = scope.atom(statement.first());
  draft_->add_compute(computation, name, rule_);
  draft_->kb.computations[draft_->kb.attribute(name).computation] = std::move(computation);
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
  if (!formula.helper(ref).exists()) {
    const Body gate = body(ref);
    formula.helper(ref) = draft_->add_gate(rule_, gate.need, gate.members);
  }
  return formula.helper(ref);
}

}  // namespace hornbook
